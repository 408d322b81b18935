import { randomUUID } from 'node:crypto';

import type { Queue, QueueEvents } from 'bullmq';

import { checkOptionNames } from '../args/option-names.js';
import type { Executor, RunOptions } from '../chunked/task.js';
import { CLUSTER_OPTIONS, toCluster, type Cluster, type ClusterOptions } from './connection.js';
import { Link } from './link.js';
import { mapPaths, toTaskPath } from './paths.js';
import { bullmq } from './peers.js';

/** Jobs in Redis at a time: enough for many workers, and few enough to withdraw at once. */
const WINDOW = 256;
/** A call that has failed waits this long for its jobs to be withdrawn. */
const WITHDRAWAL_MS = 1000;
const JOB_OPTIONS = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 200 },
  removeOnComplete: true,
  removeOnFail: true,
};

/** One stage's jobs. BullMQ queues, retries and recovers them; this feeds it and listens. */
class Batch {
  private readonly queue: Queue;
  private readonly events: QueueEvents;
  private readonly link: Link;
  private readonly pending = new Set<string>();
  private finished = 0;
  private failure: Error | undefined;
  private missing: string | undefined;
  private wake = (): void => undefined;

  constructor(
    private readonly cluster: Cluster,
    private readonly options: RunOptions,
  ) {
    this.link = new Link(cluster);
    const common = { connection: this.link.client, prefix: cluster.prefix };
    this.queue = new bullmq.Queue(cluster.queue, common);
    // From the start of the stream, since listening from "now" could begin after the first result.
    const events = (this.events = new bullmq.QueueEvents(cluster.queue, { ...common, lastEventId: '0' }));
    // The link sees the same errors, and decides which of them end the call.
    this.queue.on('error', () => undefined);
    events.on('error', () => undefined);
    this.link.onFailure = (error) => {
      this.failure ??= error;
      this.wake();
    };
    events.on('completed', ({ jobId }) => {
      if (this.pending.delete(jobId)) this.finished++;
      this.wake();
    });
    events.on('failed', ({ jobId, failedReason }) => {
      if (this.pending.delete(jobId))
        this.failure ??= Object.assign(new Error(`a worker's task failed: ${failedReason}`), {
          code: 'ERR_NDFOLD_TASK',
        });
      this.wake();
    });
  }

  private async submit(tasks: Iterator<object>): Promise<void> {
    const jobs = [];
    while (this.pending.size < WINDOW) {
      const next = tasks.next();
      if (next.done) break;
      const jobId = randomUUID();
      jobs.push({
        name: 'task',
        data: await mapPaths(next.value, (path) => toTaskPath(this.cluster.root, path)),
        opts: { ...JOB_OPTIONS, jobId },
      });
      this.pending.add(jobId);
    }
    if (jobs.length > 0) await this.link.ask(this.queue.addBulk(jobs), this.options.signal);
  }

  private isDone(): boolean {
    return this.pending.size + this.finished === 0 && !this.failure;
  }

  /** Returns when there is news. After a second without any, it checks that Redis is still there. */
  private async wait(): Promise<void> {
    if (this.finished > 0 || this.failure) return;
    const quiet = await new Promise<boolean>((resolve) => {
      const timer = setTimeout(resolve, 1000, true);
      this.wake = () => {
        clearTimeout(timer);
        resolve(false);
      };
    });
    if (quiet) await this.checkForLostJobs();
  }

  /** A Redis that restarted without its data would otherwise leave the call waiting for ever. */
  private async checkForLostJobs(): Promise<void> {
    const [oldest] = this.pending;
    const gone =
      oldest && (await this.link.ask(this.queue.getJobState(oldest), this.options.signal)) === 'unknown';
    if (gone && this.missing === oldest) throw this.link.error('has lost a job');
    // It may just have finished, with its event still on the way.
    this.missing = gone ? oldest : undefined;
  }

  async run(tasks: Iterator<object>): Promise<void> {
    const { signal, onDone } = this.options;
    const interrupt = (): void => {
      this.wake();
    };
    signal?.addEventListener('abort', interrupt);
    try {
      for (;;) {
        for (; this.finished > 0; this.finished--) onDone();
        signal?.throwIfAborted();
        if (this.failure) throw this.failure;
        if (this.pending.size <= WINDOW / 2) await this.submit(tasks);
        if (this.isDone()) return;
        if (!signal?.aborted) await this.wait();
      }
    } catch (error) {
      // Jobs under way cannot be withdrawn. They fail when their files go, and BullMQ drops them.
      if (this.link.isReady) {
        const withdrawals = Promise.allSettled([...this.pending].map((id) => this.queue.remove(id)));
        await this.link.ask(withdrawals, undefined, WITHDRAWAL_MS).catch(() => undefined);
      }
      throw error;
    } finally {
      signal?.removeEventListener('abort', interrupt);
      this.link.close(this.queue, this.events);
    }
  }
}

/** An executor that hands tasks to workers. It holds connections only while it runs. */
export function createExecutor(options: ClusterOptions): Executor {
  const cluster = toCluster('createExecutor', checkOptionNames('createExecutor', options, CLUSTER_OPTIONS));
  return {
    scratchFolder: cluster.root,
    run: (tasks, runOptions) => new Batch(cluster, runOptions).run(tasks[Symbol.iterator]()),
  };
}
