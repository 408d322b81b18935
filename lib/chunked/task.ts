// The work that an executor is given. Tasks are plain data, and name files by the key `path`.

import type { DType } from '../../types/dtypes.js';

export type StoredDType = Exclude<DType, 'object'>;

/** A block of an array: its first index, and its lengths. */
export interface Region {
  readonly start: readonly number[];
  readonly shape: readonly number[];
}

/** An array that lies in a file. */
export interface Stored {
  readonly path: string;
  /** The byte at which the elements start. */
  readonly offset: number;
  readonly dtype: StoredDType;
  readonly shape: readonly number[];
  readonly fortran: boolean;
  readonly bigEndian: boolean;
}

export interface FileRange {
  readonly file: Stored;
  /** The name is part of the task format, which workers of other versions read. */
  readonly box: Region;
}

/** An argument of a call, in a form that survives JSON. */
export type Argument =
  | { readonly piece: Piece }
  | { readonly list: readonly Argument[] }
  | { readonly entries: readonly (readonly [string, Argument])[] }
  | { readonly number: string }
  | { readonly bigint: string }
  | { readonly date: string }
  | { readonly plain: string | boolean | null };

/** How to get one block into memory. */
export type Piece =
  | ({ readonly op: 'read' } & FileRange)
  | { readonly op: 'call'; readonly name: string; readonly args: readonly Argument[] }
  | { readonly op: 'empty'; readonly shape: readonly number[]; readonly dtype: StoredDType }
  | {
      readonly op: 'concatenate';
      readonly parts: readonly Piece[];
      readonly axis: number | null;
      readonly dtype: StoredDType;
    }
  | {
      readonly op: 'insert';
      readonly array: Piece;
      readonly values: Piece;
      readonly positions: Piece;
      readonly shift: number;
      readonly axis: number;
    }
  /** Axis i of the result is axis `axes[i]` of the input, or new if that is -1; lengths of 1 stretch. */
  | {
      readonly op: 'arrange';
      readonly input: Piece;
      readonly axes: readonly number[];
      readonly shape: readonly number[];
    };

export interface Reducer {
  readonly name: string;
  readonly axes: readonly number[];
  /** The `dtype` option. */
  readonly dtype?: StoredDType | undefined;
  /** The fold's own, such as `ddof`. */
  readonly options: Readonly<Record<string, number | boolean>>;
}

/** What to make of the block. states.ts describes the states. */
export type Step =
  | { readonly op: 'copy' }
  | ({ readonly op: 'reduce'; readonly initial?: Piece | undefined } & Reducer)
  | ({ readonly op: 'states'; readonly ofStates: boolean; readonly last: boolean } & Reducer)
  | { readonly op: 'cumsum'; readonly axis: number; readonly carry?: Piece | undefined };

/** Writes the same bytes to the same place however often it runs, so it is safe to retry. */
export interface Task {
  /** Raised whenever a task's meaning changes, so that an older worker refuses it. */
  readonly format: typeof TASK_FORMAT;
  readonly input: Piece;
  readonly step: Step;
  readonly output: FileRange;
}

export const TASK_FORMAT = 2;

export interface RunOptions {
  readonly signal: AbortSignal | undefined;
  /** Called once for each task that has finished. */
  readonly onDone: () => void;
}

/** Runs tasks somewhere. What a task holds is not part of the public interface. */
export interface Executor {
  /** Where temporary files go, if they must be somewhere special. */
  readonly scratchFolder?: string | undefined;
  /** Runs them in any order. Rejects at the first failure. */
  run(tasks: Iterable<object>, options: RunOptions): Promise<void>;
}
