import { setTimeout as sleep } from 'node:timers/promises';

import { checkOptionNames } from '../args/option-names.js';
import { typeError } from '../base/errors.js';
import { TaskRunner } from '../chunked/run-task.js';
import type { Task } from '../chunked/task.js';
import { CLUSTER_OPTIONS, toCluster, type ClusterOptions } from './connection.js';
import { Link, withoutCommand } from './link.js';
import { confine, mapPaths } from './paths.js';
import { bullmq } from './peers.js';

export interface WorkerOptions extends ClusterOptions {
  /** Tasks at a time; 3 by default. */
  concurrency?: number | undefined;
  /** How long a silent worker keeps its tasks before others get them; 30,000 by default. */
  lockMs?: number | undefined;
  /** Told of trouble with Redis once the worker has started. It keeps trying to reconnect. */
  onError?: ((error: Error) => void) | undefined;
}

export interface RunningWorker {
  /** Finishes the tasks under way, and disconnects. It waits five seconds at most for a silent Redis. */
  close(): Promise<void>;
}

/** Only a failure of the storage itself might pass by the next attempt. */
function mayPass(error: unknown): boolean {
  const { syscall, code } = error as NodeJS.ErrnoException;
  return syscall !== undefined && code !== 'ENOENT';
}

/** Resolves once no task has been under way from one answer of Redis to the next, and rejects if it is silent. */
async function untilIdle(
  link: Link,
  tasks: { started: number; ended: number },
  signal: AbortSignal,
): Promise<void> {
  for (;;) {
    const { ended } = tasks;
    await sleep(250, undefined, { signal });
    await link.ask(link.client.ping(), signal);
    if (tasks.started === ended) return;
  }
}

/** Runs tasks from the queue, on files under `root` and nowhere else. */
export async function startWorker(options: WorkerOptions): Promise<RunningWorker> {
  checkOptionNames('startWorker', options, [...CLUSTER_OPTIONS, 'concurrency', 'lockMs', 'onError']);
  const cluster = toCluster('startWorker', options);
  const { concurrency = 3, lockMs = 30_000, onError } = options;
  for (const [name, value] of Object.entries({ concurrency, lockMs })) {
    if (!Number.isInteger(value) || value < 1)
      throw typeError(`startWorker: ${name}: expected a whole number above 0, got ${value}`);
  }
  const idle: TaskRunner[] = [];
  const tasks = { started: 0, ended: 0 };
  const process = async ({ data }: { data: unknown }): Promise<void> => {
    const runner = idle.pop() ?? new TaskRunner();
    tasks.started++;
    try {
      await runner.run((await mapPaths(data, (path) => confine(cluster.root, path))) as Task);
    } catch (error) {
      throw mayPass(error) ? error : new bullmq.UnrecoverableError((error as Error).message);
    } finally {
      idle.push(runner);
      tasks.ended++;
    }
  };

  const link = new Link(cluster);
  const worker = new bullmq.Worker(cluster.queue, process, {
    connection: link.client,
    prefix: cluster.prefix,
    concurrency,
    lockDuration: lockMs,
    stalledInterval: lockMs,
    maxStalledCount: 3,
  });
  let report: WorkerOptions['onError'];
  worker.on('error', (error) => report?.(withoutCommand(error)));
  try {
    await link.ask(worker.waitUntilReady());
  } catch (error) {
    link.close(worker);
    throw error;
  }
  report = onError;
  link.persists = true;
  link.onFailure = (error) => report?.(error);

  const close = async (): Promise<void> => {
    const paused = new AbortController();
    // In BullMQ 5.40, `pause` never returns if a job arrives while it disconnects.
    await Promise.race([worker.pause(), untilIdle(link, tasks, paused.signal)]).catch((error: unknown) =>
      report?.(error as Error),
    );
    paused.abort();
    report = undefined;
    link.close(worker);
  };
  let closing: Promise<void> | undefined;
  return { close: () => (closing ??= close()) };
}
