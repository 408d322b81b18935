import { chmod, mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

import * as np from '../index.js';

import { Replacement } from '../files/io/replacement.js';
import { runLater } from '../files/io/steps.js';
import { findTarget } from '../files/io/target.js';
import { forgetTemporary, trackTemporary } from '../files/io/temporaries.js';
import { sizeOf } from '../view/view.js';
import type { Node } from './graph.js';
import { localExecutor } from './local-executor.js';
import { Plan } from './plan.js';
import { wholeRegion } from './regions.js';
import { checkUnchanged, headerOf } from './shards.js';
import { readRange, writeRange } from './storage.js';
import type { Executor, Stored } from './task.js';

export interface Progress {
  /** Tasks finished, and in all. */
  done: number;
  total: number;
}

export interface ComputeOptions {
  /** Stops the work, and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
  /** Where tasks run; by default in this process. */
  executor?: Executor | undefined;
}

async function runPlan(
  plan: Plan,
  { signal, onProgress, executor = localExecutor }: ComputeOptions,
): Promise<void> {
  const checkInputs = async (): Promise<void> => {
    signal?.throwIfAborted();
    for (const [path, stamp] of plan.stamps) await checkUnchanged(path, stamp);
  };
  await checkInputs();
  for (const [file, array] of plan.spills) {
    await writeFile(file.path, '');
    await writeRange({ file, box: wholeRegion(file.shape) }, array);
  }
  const total = plan.stages.reduce((sum, { count }) => sum + count, 0);
  let done = 0;
  for (const stage of plan.stages) {
    await writeFile(stage.file.path, '', { flag: 'a' });
    await executor.run(stage.tasks(), { signal, onDone: () => onProgress?.({ done: ++done, total }) });
  }
  // A file that changed meanwhile may have been read as a mix of old and new.
  await checkInputs();
}

/** Computes `node` into a new folder under `parent`, calls `use` on the result, and removes the folder. */
async function withResult<T>(
  node: Node,
  chunkBytes: number,
  parent: string,
  options: ComputeOptions,
  use: (result: Stored) => Promise<T>,
): Promise<T> {
  const folder = await mkdtemp(join(parent, '.ndfold-'));
  trackTemporary(folder);
  try {
    // Workers may run as other users, so the folder is as open as its parent.
    if (options.executor) await chmod(folder, (await stat(parent)).mode);
    const header = headerOf(node);
    const result = {
      path: join(folder, 'result'),
      offset: header.length,
      dtype: node.dtype,
      shape: node.shape,
      fortran: false,
      bigEndian: false,
    };
    await writeFile(result.path, header);
    await runPlan(new Plan(node, result, folder, chunkBytes), options);
    return await use(result);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    forgetTemporary(folder);
  }
}

export async function computeNode(
  node: Node,
  chunkBytes: number,
  options: ComputeOptions,
): Promise<np.NDArray> {
  // First, so that a result too large for memory fails before any work.
  const memory = np.empty(sizeOf(node.shape), { dtype: node.dtype });
  return withResult(node, chunkBytes, options.executor?.scratchFolder ?? tmpdir(), options, (file) =>
    readRange({ file, box: wholeRegion(file.shape) }, memory),
  );
}

/** Builds the file beside the target, so that the name never holds half of one. */
export async function saveNode(
  node: Node,
  chunkBytes: number,
  path: string,
  options: ComputeOptions,
): Promise<void> {
  const replacement = new Replacement(findTarget(path));
  try {
    await withResult(node, chunkBytes, dirname(replacement.path), options, async (result) => {
      replacement.adopt(result.path);
      await runLater(replacement.commit(() => options.signal?.throwIfAborted()));
    });
  } finally {
    replacement.close();
    replacement.remove();
  }
}
