// Calls on short runs of adjacent elements, in the form that native/binding/short_maps.cc reads.
import { OBJECT } from '../view/dtypes.js';
import type { View } from '../view/view.js';
import { addon } from './binary.js';

/** Longer runs are worth planning, and sharing among threads. */
export const LONGEST_SHORT_RUN = 16384;
const FURTHEST = 2 ** 30;

const call = addon.newShortCaller();
export const shortMessage = call.message;

export const enum ShortOutcome {
  Done,
  Wrapped,
  /** Nothing was written, and the general route has to do it. */
  Declined,
}

/** See ShortMove in native/engine/short_map.h. */
export const enum ShortMove {
  Take,
  Mask,
  Join,
}
const FIRST_MOVE = Object.keys(addon.mapOps).length;

function putRun(view: View, at: number): boolean {
  const { memory, size, offset } = view;
  if (!view.packed || offset + size > FURTHEST) return false;
  shortMessage[at] = memory.slab;
  shortMessage[at + 1] = view.dtype.code;
  shortMessage[at + 2] = memory.base + offset;
  shortMessage[at + 3] = size;
  return true;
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

function send(op: number, out: View, a: View, b: View | undefined, c: View | undefined): number {
  shortMessage[0] = b === undefined ? 1 : c === undefined ? 2 : 3;
  shortMessage[1] = op;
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
  if (out.size > LONGEST_SHORT_RUN || out.size === 0 || !putRun(out, 4) || !putInput(a, out, 9))
    return ShortOutcome.Declined;
  if ((b !== undefined && !putInput(b, out, 14)) || (c !== undefined && !putInput(c, out, 19)))
    return ShortOutcome.Declined;
  shortMessage[2] = work;
  shortMessage[3] = secondWork;
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the addon numbers them alike
  return send(op, out, a, b, c);
}

/** Whether it has filled `out`, which is new. If not, the general route has to. */
export function moveShort(move: ShortMove, out: View, a: View, b?: View, c?: View): boolean {
  if (out.size > LONGEST_SHORT_RUN || out.dtype === OBJECT || !putRun(out, 4) || !putRun(a, 9)) return false;
  if ((b !== undefined && !putRun(b, 14)) || (c !== undefined && !putRun(c, 19))) return false;
  return send(FIRST_MOVE + move, out, a, b, c) === out.size;
}
