import type { ArrayInput, Chosen, CommonDType, JoinedDType, NoOptions, OrOut } from '../../types/arrays.js';
import type { AxisOption, JoinOptions, OutOption } from '../../types/options.js';
import type { Gives, Heavy, Takes, Timing } from '../../types/timing.js';
import { toOut, viewOfArray } from '../args/arrays.js';
import { toAxis } from '../args/axes.js';
import { checkOperandCast, commonDType, toOperand, viewOfOperand, type Operand } from '../args/operands.js';
import { NO_OPTIONS, optionalDType, toCasting, type Options } from '../args/options.js';
import { allocate } from '../array/allocate.js';
import { copyInto } from '../array/copying.js';
import { OBJECT, type DTypeInfo } from '../array/dtypes.js';
import type { NDArray } from '../array/ndarray.js';
import { padAxes, replaced, sliceAxis } from '../array/reshaping.js';
import { sliceView } from '../array/slicing.js';
import { isFortran, sameShape, type View } from '../array/view.js';
import { define } from '../dispatch/define.js';
import { describe, expected, formatShape, typeError, ValueError } from '../errors.js';
import * as engine from '../native/engine.js';
import { deliverArray } from './reducing.js';

/** The items of a list, or the rows of an array. */
function toParts(arrays: unknown): Operand[] {
  const whole = viewOfArray(arrays, 'arrays');
  let parts;
  if (Array.isArray(arrays))
    parts = Array.from(arrays, (item, i) => viewOfArray(item, 'arrays') ?? toOperand(item, `arrays[${i}]`));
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
    parts.every((part) => part.dtype !== OBJECT && out.dtype !== OBJECT && !engine.overlaps(out, part));
  const target = direct ? out : allocate(shape, dtype, axis !== null && parts.every(isFortran));
  copyParts(target, parts, axis);
  return [target, out];
}

function withNewAxis(part: View, axis: number): View {
  return part.with(part.shape.toSpliced(axis, 0, 1), part.strides.toSpliced(axis, 0, 0));
}

export interface JoinCalls<T extends Timing, Allowed> {
  <const List extends readonly ArrayInput[], const O extends Allowed | NoOptions = NoOptions>(
    arrays: List,
    options?: O & Allowed,
  ): Gives<T, OrOut<O, NDArray<Chosen<O, JoinedDType<List>>>>>;
  <A extends NDArray, const O extends Allowed | NoOptions = NoOptions>(
    arrays: A,
    options?: O & Allowed,
  ): Gives<T, OrOut<O, NDArray<Chosen<O, A['dtype']>>>>;
}

type Joiner<Name extends string, Options, Bare = never> = Heavy<
  Name,
  JoinCalls<'now', Options | Bare>,
  JoinCalls<'later', Takes<'later', Options> | Bare>
>;

function defineJoiner<Signature>(
  name: string,
  options: string[],
  arrange: (parts: View[], axis: unknown) => [View[], unknown],
): Signature {
  const bare = options.includes('axis') ? 'axis' : undefined;
  return define<Signature>(
    { name, args: ['arrays'], options, bare, relevant: ['...arrays', 'out'] },
    (arrays: unknown, given: Options) => {
      const { axis = 0 } = given;
      return deliverArray(...join(toParts(arrays), given, (parts) => arrange(parts, axis)), given.out);
    },
  );
}

const STACK_OPTIONS = ['dtype', 'casting'];
const AXIS_OPTIONS = [...STACK_OPTIONS, 'axis', 'out'];

/** Joins arrays along an existing axis, 0 by default. `axis: null` flattens them first. */
export const concatenate: Joiner<'concatenate', JoinOptions & AxisOption & OutOption, number | null> =
  defineJoiner('concatenate', AXIS_OPTIONS, (parts, axis) => [parts, axis]);

/** Joins arrays of one shape along a new axis. */
export const stack: Joiner<'stack', JoinOptions & AxisOption<number> & OutOption, number> = defineJoiner(
  'stack',
  AXIS_OPTIONS,
  (parts, givenAxis) => {
    const { shape } = parts[0];
    const odd = parts.findIndex((part) => !sameShape(part.shape, shape));
    if (odd >= 0)
      throw new ValueError(
        expected(
          `arrays[${odd}]`,
          `the first one's shape, ${formatShape(shape)}`,
          formatShape(parts[odd].shape),
        ),
      );
    const axis = toAxis(givenAxis, shape.length + 1);
    return [parts.map((part) => withNewAxis(part, axis)), axis];
  },
);

/** Joins side by side: along axis 1, or end to end for 1-D arrays. */
export const hstack: Joiner<'hstack', JoinOptions> = defineJoiner('hstack', STACK_OPTIONS, (parts) => [
  parts.map((part) => padAxes(part, 1)),
  parts[0].shape.length > 1 ? 1 : 0,
]);

/** Joins as rows. */
export const vstack: Joiner<'vstack', JoinOptions> = defineJoiner('vstack', STACK_OPTIONS, (parts) => [
  parts.map((part) => padAxes(part, 2)),
  0,
]);

/** Joins side by side, with 1-D arrays as columns. */
export const columnStack: Joiner<'columnStack', NoOptions> = defineJoiner('columnStack', [], (parts) => [
  parts.map((part) => (part.shape.length < 2 ? withNewAxis(padAxes(part, 1), 1) : part)),
  1,
]);

export type AppendCall<T extends Timing> = <A extends ArrayInput, B extends ArrayInput>(
  arr: A,
  values: B,
  axis?: number | null | Takes<T, AxisOption>,
) => Gives<T, NDArray<CommonDType<A, B>>>;

/** A new array with `values` at the end. With no axis, both are flattened. */
export const append: Heavy<'append', AppendCall<'now'>, AppendCall<'later'>> = define(
  { name: 'append', args: ['arr', 'values'], options: ['axis'], bare: 'axis', relevant: ['arr', 'values'] },
  (arr: unknown, values: unknown, { axis = null }: Options) =>
    deliverArray(
      ...join([toOperand(arr, 'arr'), toOperand(values, 'values')], NO_OPTIONS, (parts) => [parts, axis]),
      undefined,
    ),
);
