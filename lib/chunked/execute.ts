import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

import * as np from '../index.js';

import { Replacement } from '../files/io/replacement.js';
import { runLater } from '../files/io/steps.js';
import { findTarget } from '../files/io/target.js';
import { withScratchFolder } from '../files/io/temporaries.js';
import { sizeOf } from '../view/view.js';
import { inputsOf, type Node } from './graph.js';
import { localExecutor } from './local-executor.js';
import { Plan } from './plan.js';
import { wholeRegion } from './regions.js';
import { checkUnchanged, headerOf } from './shards.js';
import { readRange, writeRange } from './storage.js';
import type { Executor, Stored } from './task.js';

export interface Progress {
  /** Tasks finished, and in all. The total grows where one pass decides what the next one does. */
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

/** One call of `compute` or `save`, which may take several plans. */
class Run {
  private readonly progress = { done: 0, total: 0 };
  private readonly resolved = new Map<Node, Node>();
  private readonly visited = new WeakSet<Node>();

  constructor(
    private readonly chunkBytes: number,
    private readonly options: ComputeOptions,
  ) {}

  readonly compute = async (given: Node): Promise<np.NDArray> => {
    const node = await this.resolve(given);
    // First, so that a result too large for memory fails before the work.
    const memory = np.empty(sizeOf(node.shape), { dtype: node.dtype });
    return this.withResult(node, this.options.executor?.scratchFolder ?? tmpdir(), (file) =>
      readRange({ file, box: wholeRegion(file.shape) }, memory),
    );
  };

  /** Makes the passes that the late nodes under this one need. */
  async resolve(node: Node): Promise<Node> {
    if (!this.visited.has(node)) {
      this.visited.add(node);
      for (const input of inputsOf(node)) await this.resolve(input);
      if (node.op === 'late') this.resolved.set(node, await this.resolve(await node.resolve(this.compute)));
    }
    return this.resolved.get(node) ?? node;
  }

  /** Computes `node` into a new folder under `parent`, calls `use` on the result, and removes the folder. */
  withResult<T>(node: Node, parent: string, use: (result: Stored) => Promise<T>): Promise<T> {
    return withScratchFolder(parent, this.options.executor !== undefined, async (folder) => {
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
      await this.runPlan(new Plan(node, result, folder, this.chunkBytes, this.resolved));
      return use(result);
    });
  }

  private async runPlan(plan: Plan): Promise<void> {
    const { progress } = this;
    const { signal, onProgress, executor = localExecutor } = this.options;
    const checkInputs = async (): Promise<void> => {
      signal?.throwIfAborted();
      for (const [path, stamp] of plan.stamps) await checkUnchanged(path, stamp);
    };
    await checkInputs();
    for (const [file, array] of plan.spills) {
      await writeFile(file.path, '');
      await writeRange({ file, box: wholeRegion(file.shape) }, array);
    }
    for (const { count } of plan.stages) progress.total += count;
    for (const stage of plan.stages) {
      await writeFile(stage.file.path, '', { flag: 'a' });
      await executor.run(stage.tasks(), {
        signal,
        onDone: () => onProgress?.({ done: ++progress.done, total: progress.total }),
      });
    }
    // A file that changed meanwhile may have been read as a mix of old and new.
    await checkInputs();
  }
}

export function computeNode(node: Node, chunkBytes: number, options: ComputeOptions): Promise<np.NDArray> {
  return new Run(chunkBytes, options).compute(node);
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
    const run = new Run(chunkBytes, options);
    await run.withResult(await run.resolve(node), dirname(replacement.path), async (result) => {
      replacement.adopt(result.path);
      await runLater(replacement.commit(() => options.signal?.throwIfAborted()));
    });
  } finally {
    replacement.close();
    replacement.remove();
  }
}
