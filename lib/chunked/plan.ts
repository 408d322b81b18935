// Turning a lazy array into stages of independent tasks. Each stage fills one file, which later
// ones read. The plan depends only on shapes and the chunk size, so every executor gets the same.

import { join } from 'node:path';

import type * as np from '../index.js';

import { sizeOf } from '../view/view.js';
import { Block } from './calls.js';
import { foldNamed } from './fold-names.js';
import { inputsOf, pieceOf, type Node } from './graph.js';
import { alongAxis, Grid, indicesOf } from './regions.js';
import { wordsOf } from './states.js';
import { itemBytesOf } from './storage.js';
import {
  TASK_FORMAT,
  type Piece,
  type Reducer,
  type Region,
  type Step,
  type Stored,
  type StoredDType,
  type Task,
} from './task.js';

export interface Stage {
  readonly file: Stored;
  readonly count: number;
  tasks(): Iterable<Task>;
}

/** An array that tasks can read. */
interface Source {
  readonly shape: readonly number[];
  readonly dtype: StoredDType;
  piece(region: Region): Piece;
}

/** Makes the file that a stage fills. */
type Place = (shape: readonly number[], dtype: StoredDType) => Stored;

/** With the words of each state on a new first axis. */
function stacked({ start, shape }: Region, words: number): Region {
  return { start: [0, ...start], shape: [words, ...shape] };
}

function sourceOfFile(file: Stored): Source {
  return { shape: file.shape, dtype: file.dtype, piece: (region) => ({ op: 'read', file, box: region }) };
}

export class Plan {
  readonly stages: Stage[] = [];
  /** Arrays in memory, which must be written to their files before any stage runs. */
  readonly spills: [file: Stored, array: np.NDArray][] = [];
  /** The user's files, with the stamps that they had when they were opened. */
  readonly stamps = new Map<string, string>();
  private readonly files = new Map<Node, Stored>();
  private readonly visited = new Set<Node>();
  private scratchFiles = 0;

  /** The last stage fills `result`, whose shape and dtype are those of `root`. */
  constructor(
    root: Node,
    result: Stored,
    private readonly folder: string,
    private readonly chunkBytes: number,
    /** What each late node has turned out to be. */
    private readonly resolved: ReadonlyMap<Node, Node>,
  ) {
    this.compute(root, (shape) => ({ ...result, shape }));
  }

  private readonly scratch: Place = (shape, dtype) => ({
    path: join(this.folder, String(this.scratchFiles++)),
    offset: 0,
    dtype,
    shape,
    fortran: false,
    bigEndian: false,
  });

  private sourceOf(node: Node): Source {
    this.store(node);
    return { shape: node.shape, dtype: node.dtype, piece: (region) => pieceOf(node, region, this.files) };
  }

  /** Gives a file to each node under this one that needs one. */
  private store(node: Node): void {
    if (this.visited.has(node)) return;
    this.visited.add(node);
    if (node.op === 'file') {
      this.stamps.set(node.file.path, node.stamp);
      this.files.set(node, node.file);
    } else if (node.op === 'memory') {
      const file = this.scratch(node.shape, node.dtype);
      this.spills.push([file, node.array]);
      this.files.set(node, file);
    } else if (['reduce', 'cumsum', 'blocks', 'late'].includes(node.op)) {
      this.files.set(node, { ...this.compute(node, this.scratch), shape: node.shape });
    } else {
      for (const input of inputsOf(node)) this.store(input);
    }
  }

  private compute(node: Node, place: Place): Stored {
    if (node.op === 'late') return this.compute(this.resolved.get(node) as Node, place);
    if (node.op === 'blocks') return this.addBlocks(node, place(node.shape, node.dtype));
    if (node.op !== 'reduce' && node.op !== 'cumsum') {
      const whole = this.sourceOf(node);
      return this.addStage(
        place(node.shape, node.dtype),
        this.gridOf(whole, [], node.op === 'map' ? 8 : 0),
        (region) => [whole.piece(region), { op: 'copy' }, region],
      );
    }
    const source = this.sourceOf(node.input);
    if (node.op === 'cumsum') return this.cumsum(source, node.axis, node.dtype, place);
    const initial = node.initial && this.sourceOf(node.initial).piece({ start: [], shape: [] });
    return this.reduce(source, node.reducer, node.dtype, initial, place);
  }

  private gridOf({ shape, dtype }: Source, spanned?: readonly number[], resultBytes = 0): Grid {
    return new Grid(
      shape,
      Math.max(2, Math.floor(this.chunkBytes / Math.max(itemBytesOf(dtype), resultBytes))),
      spanned,
    );
  }

  private addStage(
    file: Stored,
    grid: Grid,
    describe: (region: Region, index: readonly number[]) => [input: Piece, step: Step, written: Region],
  ): Stored {
    // A stage with nothing to write would have nothing to read either.
    const counts = sizeOf(file.shape) === 0 ? [0] : grid.counts;
    this.stages.push({
      file,
      count: sizeOf(counts),
      *tasks() {
        for (const index of indicesOf(counts)) {
          const [input, step, region] = describe(grid.regionAt(index), index);
          yield { format: TASK_FORMAT, input, step, output: { file, box: region } };
        }
      },
    });
    return file;
  }

  private addBlocks(node: Node & { op: 'blocks' }, file: Stored): Stored {
    for (const input of node.inputs) this.store(input);
    const { files } = this;
    const count = sizeOf(file.shape) === 0 ? 0 : node.count;
    this.stages.push({
      file,
      count,
      *tasks() {
        for (let index = 0; index < count; index++) {
          const [{ piece }, box] = node.task(
            index,
            (input, region) => new Block(pieceOf(input, region, files)),
          );
          yield { format: TASK_FORMAT, input: piece, step: { op: 'copy' }, output: { file, box } };
        }
      },
    });
    return file;
  }

  /** One result for each chunk: along the reduced axes, the file is as long as the grid. */
  private reduceChunks(
    source: Source,
    grid: Grid,
    axes: readonly number[],
    step: Step,
    dtype: StoredDType,
    place: Place,
  ): Stored {
    const words = step.op === 'states' && !step.last ? wordsOf(step) : 0;
    const reduced = (kept: readonly number[], ofChunks: readonly number[]): number[] =>
      kept.map((value, axis) => (axes.includes(axis) ? ofChunks[axis] : value));
    const shape = reduced(source.shape, grid.counts);
    return this.addStage(place(words > 0 ? [words, ...shape] : shape, dtype), grid, (region, index) => {
      const written = {
        start: reduced(region.start, index),
        shape: reduced(
          region.shape,
          region.shape.map(() => 1),
        ),
      };
      return [source.piece(region), step, words > 0 ? stacked(written, words) : written];
    });
  }

  /** Reduces chunks, then their results, until one chunk holds all of the reduced axes. */
  private reduce(
    input: Source,
    reducer: Reducer,
    dtype: StoredDType,
    initial: Piece | undefined,
    place: Place,
  ): Stored {
    const { name, axes } = reducer;
    const { joinedBy, gives } = foldNamed(name);
    const words = joinedBy === undefined ? wordsOf(reducer) : 0;
    for (let source = input; ;) {
      const first = source === input;
      // Where few terms go into each result, the results are what fills memory. States are held several times over.
      const terms = Math.min(16, sizeOf(axes.map((axis) => source.shape[axis])) || 1);
      const grid = this.gridOf(source, axes, words > 0 ? (24 * words) / (first ? terms : 1) : 8 / terms);
      const last = axes.every((axis) => grid.counts[axis] === 1);
      const step: Step =
        words > 0 && !(first && last)
          ? { op: 'states', ...reducer, ofStates: !first, last }
          : {
              op: 'reduce',
              ...reducer,
              name: first ? name : (joinedBy ?? name),
              // An empty chunk has no extreme without it.
              initial: last || gives === 'element' ? initial : undefined,
            };
      if (last) return this.reduceChunks(source, grid, axes, step, dtype, place);
      const file = this.reduceChunks(source, grid, axes, step, words > 0 ? 'uint64' : dtype, this.scratch);
      source =
        words > 0
          ? {
              shape: file.shape.slice(1),
              dtype: file.dtype,
              piece: (region) => ({ op: 'read', file, box: stacked(region, words) }),
            }
          : sourceOfFile(file);
    }
  }

  /** Each chunk starts from the running total of the chunks before it, found in a first pass. */
  private cumsum(source: Source, axis: number, dtype: StoredDType, place: Place): Stored {
    const grid = this.gridOf(source, [axis], itemBytesOf(dtype));
    let carries: Source | undefined;
    if (grid.counts[axis] > 1) {
      const totals = this.reduceChunks(
        source,
        grid,
        [axis],
        { op: 'reduce', name: 'sum', axes: [axis], dtype, options: {} },
        dtype,
        this.scratch,
      );
      carries = sourceOfFile(this.cumsum(sourceOfFile(totals), axis, dtype, this.scratch));
    }
    return this.addStage(place(source.shape, dtype), grid, (region, index) => {
      const carry = index[axis] > 0 ? carries?.piece(alongAxis(region, axis, index[axis] - 1, 1)) : undefined;
      return [source.piece(region), { op: 'cumsum', axis, carry }, region];
    });
  }
}
