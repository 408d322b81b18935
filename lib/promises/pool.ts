// A few threads of our own, each with one call at a time. They are not libuv's, so fs and dns never
// wait behind them.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { Worker } from 'node:worker_threads';
import * as np from '../index.js';

import { hasPermissionModel } from '../files/io/permissions.js';
import { countAwaited, makeRoomToReceive, describeOwner } from '../memory/collecting.js';
import type { Assignment, Reply, Request } from './messages.js';
import { mustWaitForCollection } from './pacing.js';

/** An idle thread holds about 10 MB, and whatever garbage its last call left. */
const IDLE_MS = 10_000;

const ENDED = 'ndfold: the thread ended before the call did';

/** One call already spreads over the cores. A second thread keeps a long call from blocking all others. */
function mostThreads(): number {
  return Math.min(Math.max(2, np.runtime().threads), 8);
}

type Settlers = readonly [resolve: (reply: Reply | undefined) => void, reject: (error: unknown) => void];

/**
 * A Set's discarded tables still point to their jobs, and V8 takes old ones for live. So a job lets go of its
 * promise, or every result would grow old and need a collection of the whole heap.
 */
class Job {
  constructor(
    readonly request: Request,
    private settlers: Settlers | undefined,
    readonly lease: Lease | undefined,
  ) {}

  /** With no reply, the job was stopped before it started. */
  resolve(reply: Reply | undefined): void {
    this.settlers?.[0](reply);
    this.settlers = undefined;
  }

  reject(error: unknown): void {
    this.settlers?.[1](error);
    this.settlers = undefined;
  }
}

/** Keeps several jobs on the thread that took the first, and that thread alive between them. */
export class Lease {
  thread: Thread | undefined;

  get isHeld(): boolean {
    return this.thread !== undefined && threads.has(this.thread);
  }

  release(): void {
    this.thread?.release(this);
  }
}

const waiting = new Set<Job>();
const threads = new Set<Thread>();

function startWorker(workerData: Int32Array): Worker {
  const program = join(__dirname, 'promises-thread.js');
  const options = { name: 'ndfold', workerData };
  // The program's own flags, such as --import or --input-type, are not meant for this thread.
  if (!hasPermissionModel()) return new Worker(program, { ...options, execArgv: [] });
  // But only a thread that inherits them all has its permissions. This code runs under any --input-type.
  return new Worker(`import(${JSON.stringify(pathToFileURL(program))})`, { ...options, eval: true });
}

class Thread {
  job: Job | undefined;
  readonly leases = new Set<Lease>();
  private readonly stopFlag = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private readonly idleTimer: NodeJS.Timeout;

  constructor() {
    this.worker = startWorker(this.stopFlag);
    this.worker.on('message', (reply: Reply) => {
      this.finish()?.resolve(reply);
      if (waiting.size > 0) makeRoomToReceive();
      startWaiting();
    });
    for (const event of ['error', 'messageerror', 'exit']) {
      this.worker.on(event, (cause: unknown) => {
        this.retire();
        this.finish()?.reject(types.isNativeError(cause) ? cause : new Error(ENDED));
        startWaiting();
      });
    }
    this.idleTimer = setTimeout(() => {
      if (!this.job && this.leases.size === 0) this.retire();
    }, IDLE_MS).unref();
    this.worker.unref();
    threads.add(this);
  }

  start(job: Job): void {
    Atomics.store(this.stopFlag, 0, 0);
    this.worker.postMessage(
      { request: job.request, owner: describeOwner() } satisfies Assignment,
      job.request.buffers.filter((buffer) => types.isArrayBuffer(buffer)),
    );
    this.worker.ref();
    this.job = job;
    if (job.lease) this.leases.add(Object.assign(job.lease, { thread: this }));
  }

  release(lease: Lease): void {
    this.leases.delete(lease);
    this.idleTimer.refresh();
  }

  stop(): void {
    Atomics.store(this.stopFlag, 0, 1);
  }

  private finish(): Job | undefined {
    const { job } = this;
    this.job = undefined;
    this.worker.unref();
    this.idleTimer.refresh();
    return job;
  }

  private retire(): void {
    if (threads.delete(this)) void this.worker.terminate();
  }
}

function startWaiting(): void {
  for (const job of waiting) {
    const { lease } = job;
    const idle = [...threads].filter((thread) => !thread.job);
    const mayAdd = threads.size < mostThreads();
    if (idle.length === 0 && !mayAdd) return;
    if (lease?.isHeld && lease.thread?.job) continue;
    // A call that is alone is soon done, so its promise stays young.
    if (waiting.size > 1 && mustWaitForCollection(startWaiting)) return;
    waiting.delete(job);
    try {
      if (lease?.thread && !lease.isHeld) throw new Error(ENDED);
      const freest = idle.sort((a, b) => a.leases.size - b.leases.size).at(0);
      (lease?.thread ?? (freest && !(mayAdd && freest.leases.size > 0) ? freest : new Thread())).start(job);
    } catch (error) {
      job.reject(error);
    }
  }
}

function stop(job: Job): void {
  if (waiting.delete(job)) job.resolve(undefined);
  for (const thread of threads) if (thread.job === job) thread.stop();
}

/** Many calls may share a signal, and Node warns of more than ten listeners. */
const jobsBySignal = new WeakMap<AbortSignal, Set<Job>>();

function jobsOf(signal: AbortSignal): Set<Job> {
  const jobs = jobsBySignal.get(signal) ?? new Set();
  if (!jobsBySignal.has(signal)) {
    jobsBySignal.set(signal, jobs);
    signal.addEventListener(
      'abort',
      () => {
        jobs.forEach(stop);
      },
      { once: true },
    );
  }
  return jobs;
}

/** Settles only once no thread is working on the request. Gives undefined if it never started. */
export function submit(
  request: Request,
  signal: AbortSignal | undefined,
  lease?: Lease,
): Promise<Reply | undefined> {
  const watched = signal && jobsOf(signal);
  let job: Job;
  countAwaited(1);
  return new Promise<Reply | undefined>((...settlers) => {
    job = new Job(request, settlers, lease);
    watched?.add(job);
    waiting.add(job);
    startWaiting();
  }).finally(() => {
    countAwaited(-1);
    watched?.delete(job);
  });
}
