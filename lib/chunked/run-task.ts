import * as np from '../index.js';

import type * as Sessions from '../table/sessions.js';
import { TABLE_TASK, type TableTask } from '../table/spread/task.js';
import { sizeOf } from '../view/view.js';
import { decode, functionNamed } from './calls.js';
import { isJoinable } from './fold-names.js';
import { OpenFiles } from './open-files.js';
import { mergeStates, statesOfBlock } from './states.js';
import { readRange, useIfCached, writeRange } from './storage.js';
import { TASK_FORMAT, type FileRange, type Piece, type Step, type Task } from './task.js';

function tableTasks(): typeof Sessions {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- chunked arrays do not need the readers
  return require('../table/sessions.js') as typeof Sessions;
}

function unknownOperation(operation: unknown): Error {
  return new np.ValueError(`a task names an unknown operation: ${JSON.stringify(operation)}`);
}

type Folding = Extract<Step, { op: 'reduce' | 'states' }>;

function fold(step: Folding, block: np.NDArray, initial: np.NDArray | undefined): np.NDArray {
  if (step.op === 'states') return (step.ofStates ? mergeStates : statesOfBlock)(block, step, step.last);
  if (!isJoinable(step.name)) throw unknownOperation(step.name);
  const reduce = np[step.name as 'sum'] as (a: np.NDArray, options: object) => np.NDArray;
  return reduce(block, {
    ...step.options,
    axis: step.axes,
    ...(step.dtype && { dtype: step.dtype }),
    ...(initial && { initial }),
  });
}

/** Most blocks of an array in shards lie in one of them. */
function withoutJoin(piece: Piece): Piece {
  const [first, ...others] = piece.op === 'concatenate' && piece.axis !== null ? piece.parts : [piece];
  return others.length === 0 &&
    first.op === 'read' &&
    (!('dtype' in piece) || piece.dtype === first.file.dtype)
    ? first
    : piece;
}

function roomFor({ file: { dtype }, box }: FileRange, known: np.NDArray | undefined): np.NDArray {
  const size = sizeOf(box.shape);
  return known?.dtype === dtype && known.size >= size ? known : np.empty(size, { dtype });
}

/** What the runners of one stage may have in common. */
export interface Shared {
  readonly files: OpenFiles;
  /** For blocks that are read and folded in one turn. */
  memory?: np.NDArray;
}

/** Runs one task at a time, and reads each into the same memory. */
export class TaskRunner {
  /** The largest block read so far. New memory for each would cost more than reading into it. */
  private spare: np.NDArray | undefined;
  private made: np.NDArray[] = [];

  constructor(private readonly shared: Shared = { files: new OpenFiles() }) {}

  async run(task: Task | TableTask): Promise<void> {
    if (task.format === TABLE_TASK) return tableTasks().runTableTask(task);
    if ((task.format as number) !== TASK_FORMAT)
      throw new np.ValueError('a task comes from another version of ndfold');
    try {
      const result =
        (await this.foldIfCached(task)) ??
        (await this.apply(task.step, await this.load(task.input, true), task.output));
      await writeRange(task.output, this.own(result), this.shared.files);
    } finally {
      for (const array of this.made.splice(0)) if (array.data !== this.spare?.data) array.dispose();
    }
  }

  private async initialOf(step: Folding): Promise<np.NDArray | undefined> {
    return step.op === 'reduce' && step.initial ? this.load(step.initial) : undefined;
  }

  /** Copying a block costs more than folding it, and least if all blocks pass through the same memory. */
  private async foldIfCached({ input: whole, step }: Task): Promise<np.NDArray | undefined> {
    const input = withoutJoin(whole);
    if (input.op !== 'read' || (step.op !== 'reduce' && step.op !== 'states')) return undefined;
    const initial = await this.initialOf(step);
    const memory = (): np.NDArray =>
      (this.shared.memory = roomFor(input, this.shared.memory)).slice(`:${sizeOf(input.box.shape)}`);
    return useIfCached(input, memory, (block) => fold(step, block, initial), this.shared.files);
  }

  /** Disposing of it after the task hands its memory to the next. */
  private own(array: np.NDArray): np.NDArray {
    this.made.push(array);
    return array;
  }

  private memoryFor(range: FileRange, mayReuse: boolean): np.NDArray {
    if (!mayReuse) return this.own(roomFor(range, undefined));
    return (this.spare = roomFor(range, this.spare)).slice(`:${sizeOf(range.box.shape)}`);
  }

  /** Only one read of a task may have the spare memory: `main` follows the path to it. */
  private async load(piece: Piece, main = false): Promise<np.NDArray> {
    switch (piece.op) {
      case 'read':
        return readRange(piece, this.memoryFor(piece, main), this.shared.files);
      case 'call': {
        const func = functionNamed(piece.name);
        if (!func) throw unknownOperation(piece.name);
        const args = [];
        for (const argument of piece.args) args.push(await decode(argument, (part) => this.load(part)));
        const result = func(...args) as np.NDArray | np.Categorical;
        // A key is no array, and only another call takes it.
        return result instanceof np.Categorical ? (result as never) : this.own(np.asarray(result));
      }
      case 'empty':
        return np.empty(piece.shape, { dtype: piece.dtype });
      case 'concatenate': {
        const parts = [];
        for (const part of piece.parts) parts.push(await this.load(part, main && parts.length === 0));
        if (parts.length === 1 && parts[0].dtype === piece.dtype)
          return piece.axis === null ? this.own(parts[0].ravel()) : parts[0];
        return this.own(np.concatenate(parts, { axis: piece.axis, dtype: piece.dtype, casting: 'unsafe' }));
      }
      case 'insert': {
        const positions = np.subtract(await this.load(piece.positions), piece.shift);
        return this.own(
          np.insert(await this.load(piece.array, main), positions, await this.load(piece.values), piece.axis),
        );
      }
      case 'arrange': {
        const { data, dtype, shape, strides, offset } = await this.load(piece.input, main);
        const stretched = piece.axes.map((axis) => (axis < 0 || shape[axis] === 1 ? 0 : strides[axis]));
        return new np.NDArray(data, { shape: piece.shape, strides: stretched, offset, dtype });
      }
      default:
        throw unknownOperation((piece as Piece).op);
    }
  }

  private async apply(step: Step, block: np.NDArray, { file: { dtype } }: FileRange): Promise<np.NDArray> {
    switch (step.op) {
      case 'copy':
        return block;
      case 'states':
      case 'reduce':
        return fold(step, block, await this.initialOf(step));
      case 'cumsum': {
        // The block is this task's own, so it can be worked on in place unless it is a broadcast.
        const inPlace = block.dtype === dtype && !block.strides.includes(0);
        const terms = inPlace ? block : block.astype(dtype);
        if (step.carry) {
          const first = np.moveaxis(terms, step.axis, 0).slice(':1');
          np.add(np.moveaxis(await this.load(step.carry), step.axis, 0), first, { out: first });
        }
        return np.cumsum(terms, { axis: step.axis, dtype, out: terms });
      }
      default:
        throw unknownOperation((step as Step).op);
    }
  }
}
