// Copying arrays side by side into one.

import * as engine from '../../addon/engine.js';
import { LONGEST_SHORT_RUN, moveShort, ShortMove } from '../../addon/short-calls.js';
import { toOut, viewOfArray } from '../../args/arrays.js';
import { toAxis } from '../../args/axes.js';
import {
  checkOperandCast,
  commonDType,
  toOperand,
  viewOfOperand,
  type Operand,
} from '../../args/operands.js';
import { NO_OPTIONS, optionalDType, toCasting, type Options } from '../../args/options.js';
import { describe, expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { allocate } from '../../memory/allocate.js';
import { copyInto } from '../../memory/copying.js';
import { Kind, OBJECT, type DTypeInfo } from '../../view/dtypes.js';
import { replaced, sliceAxis } from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import { isFortran, type View } from '../../view/view.js';

function readParts(arrays: readonly unknown[]): Operand[] {
  const parts = [];
  for (let i = 0; i < arrays.length; i++)
    parts.push(viewOfArray(arrays[i], 'arrays') ?? toOperand(arrays[i], `arrays[${i}]`));
  return parts;
}

/** The items of a list, or the rows of an array. */
export function toParts(arrays: unknown): Operand[] {
  const whole = Array.isArray(arrays) ? undefined : viewOfArray(arrays, 'arrays');
  let parts;
  if (Array.isArray(arrays)) parts = readParts(arrays);
  else if (whole?.shape.length)
    parts = Array.from({ length: whole.shape[0] }, (_, i) => sliceView(whole, [i]));
  else throw typeError(expected('arrays', 'a list of arrays', describe(arrays)));
  if (parts.length === 0) throw new ValueError(expected('arrays', 'at least one array', 'none'));
  return parts;
}

function joinedShape(parts: readonly View[], axis: number): number[] {
  const first = parts[0].shape;
  let length = 0;
  parts.forEach(({ shape }, i) => {
    let fits = shape.length === first.length;
    for (let other = 0; fits && other < shape.length; other++)
      fits = other === axis || shape[other] === first[other];
    if (!fits) {
      throw new ValueError(
        expected(
          `arrays[${i}]`,
          `the first one's shape, ${formatShape(first)}, but for axis ${axis}`,
          formatShape(shape),
        ),
      );
    }
    length += shape[axis];
  });
  return replaced(first, axis, length);
}

/** The place of a flattened part within a 1-D target, with the part's own shape. */
function flatPlace(target: View, start: number, part: View): View {
  const strides = part.shape.slice();
  for (let axis = strides.length - 1, stride = target.strides[0]; axis >= 0; stride *= part.shape[axis--])
    strides[axis] = stride;
  return target.with(part.shape, strides, target.offset + start * target.strides[0]);
}

/** Parts narrower than this share cache lines, so a pass for each would fetch the target again and again. */
const NARROW_PART_BYTES = 256;

function joinsByRows(target: View, parts: readonly View[], axis: number): boolean {
  if (axis === 0 || !target.packed || target.dtype === OBJECT) return false;
  const rowBytes = target.shape[axis] * target.strides[axis] * target.dtype.bytes;
  return rowBytes < NARROW_PART_BYTES * parts.length && parts.every((part) => part.dtype === target.dtype);
}

function copyByRows(target: View, parts: readonly View[], axis: number): void {
  for (let first = 0, start = 0; first < parts.length; first += engine.MOST_JOINED_PARTS) {
    const group = parts.slice(first, first + engine.MOST_JOINED_PARTS);
    const length = group.reduce((total, part) => total + part.shape[axis], 0);
    engine.joinRows(sliceAxis(target, axis, start, length), axis, group);
    start += length;
  }
}

function copyParts(target: View, parts: readonly View[], axis: number | null): void {
  if (axis !== null && joinsByRows(target, parts, axis)) {
    copyByRows(target, parts, axis);
    return;
  }
  let start = 0;
  for (const part of parts) {
    const length = axis === null ? part.size : part.shape[axis];
    if (part.size > 0)
      copyInto(
        axis === null ? flatPlace(target, start, part) : sliceAxis(target, axis, start, length),
        part,
        'arrays',
      );
    start += length;
  }
}

function toJoinedDType(operands: readonly Operand[], options: Options): DTypeInfo {
  if (options.dtype !== undefined && options.out !== undefined)
    throw typeError('dtype: give either it or out, which has its own');
  return optionalDType(options.dtype) ?? viewOfArray(options.out, 'out')?.dtype ?? commonDType(operands);
}

/** Up to three short arrays of one dtype, end to end, where the general route would be most of the time. */
export function joinShort(parts: readonly Operand[]): View | undefined {
  const first = parts[0];
  if (parts.length > 3 || typeof first !== 'object') return undefined;
  let length = 0;
  for (const part of parts) {
    if (typeof part !== 'object' || part.dtype !== first.dtype || part.shape.length !== 1 || !part.packed)
      return undefined;
    length += part.size;
  }
  if (length > LONGEST_SHORT_RUN) return undefined;
  const target = allocate([length], first.dtype);
  const { 1: second, 2: third } = parts as readonly (View | undefined)[];
  return moveShort(ShortMove.Join, target, first, second, third) === length ? target : undefined;
}

/** `arrange` gives each part its final shape, and says along which axis they meet. */
export function join(
  operands: readonly Operand[],
  options: Options,
  arrange: (parts: View[]) => [parts: View[], axis: unknown],
): [result: View, out: View | undefined] {
  const dtype = toJoinedDType(operands, options);
  const [parts, givenAxis] = arrange(operands.map((operand) => viewOfOperand(operand, dtype, 'arrays')));
  if (givenAxis !== null && parts[0].shape.length === 0)
    throw new ValueError(expected('arrays[0]', 'at least one axis', 'a 0-d array'));
  const axis = givenAxis === null ? null : toAxis(givenAxis, parts[0].shape.length);
  const shape =
    axis === null ? [parts.reduce((size, part) => size + part.size, 0)] : joinedShape(parts, axis);
  const out = toOut(options.out, shape);
  const casting = toCasting(options.casting);
  for (const operand of operands) checkOperandCast(operand, dtype, casting, 'arrays');
  // Parts are copied one by one, so none may lie in `out`, and none may fail after another is in.
  const direct =
    out &&
    parts.every(
      (part) => part.dtype.kind < Kind.Object && out.dtype.kind < Kind.Object && !engine.overlaps(out, part),
    );
  const target = direct ? out : allocate(shape, dtype, axis !== null && parts.every(isFortran));
  copyParts(target, parts, axis);
  return [target, out];
}

/** Parts that are views already, in their common dtype. */
export function joinAlong(parts: readonly View[], axis: number): View {
  return join(parts, NO_OPTIONS, (views) => [views, axis])[0];
}
