// What passes between a caller and the thread that does its work.

import * as np from '../index.js';

import type { DType } from '../../types/dtypes.js';
import type { Warning } from '../base/warnings.js';
import type { Owner } from '../memory/collecting.js';
import type { Storage } from '../view/dtypes.js';
import { dtypeNamed, type Packed } from './packing.js';

/** A typed array, as a part of one of the message's buffers. */
export interface Stretch {
  readonly buffer: number;
  readonly dtype: DType;
  readonly byteOffset: number;
  readonly length: number;
}

export interface Request {
  /** The function's, such as `sum` or `add.reduce`. */
  readonly name: string;
  /** Whether that function, a Categorical or a verb of `ndfold/table` is to answer it. */
  readonly answerer?: 'function' | 'key' | 'verb' | undefined;
  /** For a step of `aggregate`, the number of its session. */
  readonly session?: number;
  /** The arguments, then the options. */
  readonly call: Packed;
  /** A shared buffer's handle, shared memory, or a copy that is transferred and comes back. */
  readonly buffers: readonly (number | SharedArrayBuffer | ArrayBuffer)[];
  readonly storages: readonly Stretch[];
}

export interface Assignment {
  readonly request: Request;
  /** The caller's, since the results will be its own. */
  readonly owner: Owner;
}

export interface Success {
  /** Its storages are numbered on from those of the request. Absent if the result is `out`. */
  readonly result?: Packed;
  /** The request's, with only the copies left, and then the new ones. */
  readonly buffers: readonly (ArrayBuffer | undefined)[];
  /** The `object` dtype's storage is a plain array. */
  readonly storages: readonly (Stretch | unknown[])[];
}

/** An error's own properties, which cloning it would lose. */
export interface Failure {
  readonly error: { readonly name: string; readonly message: string };
}

export type Reply = (Success | Failure) & { readonly warnings?: readonly Warning[] };

export function storageOver(stretch: Stretch, buffers: readonly (ArrayBufferLike | undefined)[]): Storage {
  const { buffer, dtype, byteOffset, length } = stretch;
  return new (dtypeNamed(dtype).storage)(buffers[buffer] as ArrayBufferLike, byteOffset, length);
}

const ERROR_CLASSES = [np.ValueError, np.IndexError, np.AxisError, np.OverflowError, TypeError, RangeError];

export function toFailure(thrown: unknown): Failure {
  const { name, message } = thrown as Error;
  const plain = Object.entries(thrown as Error).filter(([, value]) => typeof value !== 'object');
  return { error: { ...Object.fromEntries(plain), name, message } };
}

export function errorOf({ error: { name, message, ...properties } }: Failure): Error {
  const Class = ERROR_CLASSES.find((candidate) => candidate.prototype.name === name) ?? Error;
  return Object.assign(new Class(message), properties);
}
