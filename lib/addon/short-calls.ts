// Calls on runs of adjacent elements, in the form that native/binding/short_maps.cc reads.
import type { Scalar } from '../../types/dtypes.js';
import { BOOL, FLOAT64, INT64, OBJECT, type DTypeInfo, type Storage } from '../view/dtypes.js';
import type { View } from '../view/view.js';
import { addon } from './binary.js';

/** Longer runs are worth planning, and sharing among threads. */
export const LONGEST_SHORT_RUN = 16384;
/** The message holds 32-bit numbers. */
export const FURTHEST = 2 ** 30;

const call = addon.newShortCaller();
export const shortMessage = call.message;
/** The message ends with one element, of an input that is a JS number or of a result. Its slab is IN_MESSAGE. */
const [number, signed, unsigned] = [Float64Array, BigInt64Array, BigUint64Array].map(
  (type) => new type(shortMessage.buffer as ArrayBuffer, shortMessage.byteLength - 8, 1),
) as [Float64Array, BigInt64Array, BigUint64Array];
const IN_MESSAGE = -1;

export const enum ShortOutcome {
  Done,
  Wrapped,
  /** Nothing was written, and the general route has to do it. */
  Declined,
}

/** See ShortMove in native/engine/elementwise/short_map.h. */
export const enum ShortMove {
  Take,
  Mask,
  Join,
  Sort,
  SortDescending,
  Part,
  Count,
}
const FIRST_MOVE = Object.keys(addon.mapOps).length;
const FIRST_FOLD = FIRST_MOVE + ShortMove.Count;

function putRun(view: View, at: number): boolean {
  const { memory, size, offset } = view;
  if (!view.packed || offset + size > FURTHEST) return false;
  shortMessage[at] = memory.slab;
  shortMessage[at + 1] = view.dtype.code;
  shortMessage[at + 2] = memory.base + offset;
  shortMessage[at + 3] = size;
  return true;
}

function putInMessage(dtype: DTypeInfo, at: number): void {
  shortMessage[at] = IN_MESSAGE;
  shortMessage[at + 1] = dtype.code;
}

/** For how many elements of `out` each of `view` stands in turn. Zero if its axes are not neighbours there. */
function stretchOf({ shape, size }: View, out: View): number {
  const skipped = out.shape.length - shape.length;
  let axis = shape.length - 1;
  let stretch = 1;
  for (; shape[axis] === 1; axis--) stretch *= out.shape[skipped + axis];
  let covered = 1;
  for (; axis >= 0 && covered < size; axis--) {
    if (shape[axis] !== out.shape[skipped + axis]) return 0;
    covered *= shape[axis];
  }
  return skipped < 0 ? 0 : stretch;
}

function putInput(view: View, out: View, at: number): boolean {
  if (!putRun(view, at)) return false;
  return view.size === out.size || view.size === 1 || (shortMessage[at + 4] = stretchOf(view, out)) > 0;
}

function putWork(op: number, work: number, secondWork: number, out: View): boolean {
  shortMessage[1] = op;
  shortMessage[2] = work;
  shortMessage[3] = secondWork;
  return out.size <= LONGEST_SHORT_RUN && out.size > 0 && putRun(out, 4);
}

function send(out: View, a: View, b: View | undefined, c: View | undefined): number {
  shortMessage[0] = b === undefined ? 1 : c === undefined ? 2 : 3;
  call(out.memory.storage, a.memory.storage, b?.memory.storage, c?.memory.storage);
  return shortMessage[0];
}

/** An elementwise call whose inputs are known to broadcast to `out`. */
export function mapShort(
  op: number,
  work: number,
  secondWork: number,
  out: View,
  a: View,
  b: View | undefined,
  c: View | undefined,
): ShortOutcome {
  if (!putWork(op, work, secondWork, out) || !putInput(a, out, 9)) return ShortOutcome.Declined;
  if ((b !== undefined && !putInput(b, out, 14)) || (c !== undefined && !putInput(c, out, 19)))
    return ShortOutcome.Declined;
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the addon numbers them alike
  return send(out, a, b, c);
}

/** The same for an array of the shape of `out` and a number, which is cast from float64 to `work`. */
export function mapShortWithNumber(
  op: number,
  work: number,
  out: View,
  a: View,
  value: number,
  isNumberFirst: boolean,
): ShortOutcome {
  if (!putWork(op, work, work, out) || !putRun(a, isNumberFirst ? 14 : 9)) return ShortOutcome.Declined;
  shortMessage[0] = 2;
  putInMessage(FLOAT64, isNumberFirst ? 9 : 14);
  number[0] = value;
  call(out.memory.storage, a.memory.storage, a.memory.storage);
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the addon numbers them alike
  return shortMessage[0];
}

/** How many elements it has put in `out`, which is new. With -1, the general route has to. */
export function moveShort(move: ShortMove, out: View, a: View, b?: View, c?: View): number {
  if (out.dtype === OBJECT || !putWork(FIRST_MOVE + move, 0, 0, out) || !putRun(a, 9)) return -1;
  if ((b !== undefined && !putRun(b, 14)) || (c !== undefined && !putRun(c, 19))) return -1;
  return send(out, a, b, c);
}

/** Copies `a` into `out`, which is new and longer, and leaves the room before `cut`. Of any length, if it can. */
export function copyWithGap(out: View, a: View, cut: number): boolean {
  shortMessage[1] = FIRST_MOVE + ShortMove.Part;
  shortMessage[13] = cut;
  return putRun(out, 4) && putRun(a, 9) && send(out, a, undefined, undefined) >= 0;
}

/** Reduces a run of any length. `op` is the addon's number. Undefined if the general route has to. */
export function foldRun(
  op: number,
  work: DTypeInfo,
  dtype: DTypeInfo,
  storage: Storage,
  slab: number,
  start: number,
  length: number,
): Scalar | undefined {
  if (start + length > FURTHEST) return undefined;
  shortMessage[0] = 1;
  shortMessage[1] = FIRST_FOLD + op;
  shortMessage[2] = work.code;
  putInMessage(work.big ? work : FLOAT64, 4);
  shortMessage[9] = slab;
  shortMessage[10] = dtype.code;
  shortMessage[11] = start;
  shortMessage[12] = length;
  call(undefined, storage, undefined, undefined);
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-comparison -- the addon numbers them alike
  if (shortMessage[0] !== ShortOutcome.Done) return undefined;
  if (work.big) return work === INT64 ? signed[0] : unsigned[0];
  return work === BOOL ? number[0] !== 0 : number[0];
}
