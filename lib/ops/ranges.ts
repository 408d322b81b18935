import type { Chosen, DTypeOf, NoOptions, Only } from '../../types/arrays.js';
import type { Promote } from '../../types/dtypes.js';
import type { CreateOptions, Optional } from '../../types/options.js';
import type { Overridable } from '../../types/protocol.js';
import { either, optionalDType, toCount, toFlag, toNumber, type Options } from '../args/options.js';
import { allocate } from '../array/allocate.js';
import { asDType, copyOf } from '../array/copying.js';
import { BOOL, FLOAT64, INT64, isInteger, OBJECT, type DTypeInfo } from '../array/dtypes.js';
import { scalarView, toElement } from '../array/elements.js';
import { wrap, type NDArray } from '../array/ndarray.js';
import type { View } from '../array/view.js';
import { expected, typeError, ValueError } from '../errors.js';
import * as engine from '../native/engine.js';
import { defineCreation } from './creation.js';
import { compare } from './elementwise.js';

/** As in NumPy, the first two elements are cast and the rest continue their progression. */
function ramp(count: number, first: unknown, second: unknown, dtype: DTypeInfo): View {
  const view = allocate([count], dtype);
  if (count > 0) view.data[0] = toElement(first, dtype, 'start');
  if (count > 1) view.data[1] = toElement(second, dtype, 'step');
  return engine.ramp(view);
}

function countSteps(start: number | bigint, stop: number | bigint, step: number | bigint): number {
  if (typeof start === 'bigint' && typeof stop === 'bigint' && typeof step === 'bigint') {
    return Number((stop - start + step - (step > 0n ? 1n : -1n)) / step);
  }
  const span = Number(stop) - Number(start);
  const steps = span / Number(step);
  // A step so large that the quotient underflows still leaves room for the start.
  return steps === 0 && span !== 0 ? Number(Object.is(steps, 0)) : Math.ceil(steps);
}

function steppedRange(first: unknown, second: unknown, third: unknown, options: Options): NDArray {
  const names = ['start', 'stop', 'step'];
  const given = [
    second === undefined ? undefined : first,
    second === undefined ? first : second,
    either(third, options, 'step'),
  ].map((value) => (typeof value === 'boolean' ? BigInt(value) : value));
  const numbers = given.map((value, i) =>
    value === undefined && i !== 1 ? i / 2 : toNumber(value, names[i]),
  );
  const natural = given.every((value) => typeof value !== 'number') ? INT64 : FLOAT64;
  const dtype = optionalDType(options.dtype) ?? natural;
  // Bigints stay exact beside whole numbers, unless the result is float anyway.
  const exact = numbers.every(Number.isInteger) && (natural === INT64 || isInteger(dtype));
  const [start, stop, step] = exact
    ? numbers.map((number, i) => BigInt((given[i] as number | bigint | undefined) ?? number))
    : numbers;
  if (Number(step) === 0) throw new ValueError(expected('step', 'a number other than 0', '0'));
  const count = Math.max(0, countSteps(start, stop, step));
  if (!Number.isSafeInteger(count))
    throw new ValueError(expected('stop', 'a range with fewer than 2^53 steps', `${count} steps`));
  if (dtype === BOOL && count > 2)
    throw typeError(expected('dtype', 'a numeric dtype for more than 2 elements', 'bool'));
  const next = typeof start === 'bigint' ? start + (step as bigint) : start + (step as number);
  return wrap(asDType(ramp(count, start, next, dtype === OBJECT ? natural : dtype), dtype));
}

/** `count` evenly spaced values, with NumPy's roundings in `dtype`. */
export function evenlySpaced(
  start: number,
  stop: number,
  count: number,
  endpoint: boolean,
  dtype = FLOAT64,
): View {
  const rounded = (value: number): number => scalarView(value, dtype, 'start').data[0] as number;
  const intervals = endpoint ? count - 1 : count;
  const span = rounded(stop - start);
  const step = rounded(span / intervals);
  const values = ramp(count, 0, 1, dtype);
  const apply = (op: 'add' | 'multiply' | 'divide', by: number): View =>
    engine.map(op, dtype, values, [values, scalarView(by, dtype, 'start')]);
  if (step === 0) apply('divide', intervals);
  apply('multiply', step === 0 || intervals <= 0 ? span : step);
  apply('add', start);
  if (endpoint && count > 1) values.data[count - 1] = stop;
  return values;
}

function floorTo(values: View, dtype: DTypeInfo): View {
  const truncated = copyOf(values, dtype);
  return engine.map('subtract', dtype, truncated, [truncated, compare('less', values, truncated)]);
}

type Bound = number | bigint;
type ArangeOptions = CreateOptions & Optional<{ step: Bound }>;
type Stepped<A, B, C, O> = NDArray<
  Chosen<O, Promote<DTypeOf<A>, Promote<DTypeOf<B>, DTypeOf<O extends { step: infer Step } ? Step : C>>>>
>;

/** Values from `start` (0 by default) up to but not including `stop`, `step` apart. */
export const arange: Overridable<
  'arange',
  {
    <A extends Bound, B extends Bound, C extends Bound, const O extends CreateOptions = NoOptions>(
      start: A,
      stop: B,
      step: C,
      options?: Only<O, CreateOptions> & CreateOptions,
    ): Stepped<A, B, C, O>;
    <A extends Bound, B extends Bound, const O extends ArangeOptions = NoOptions>(
      start: A,
      stop: B,
      options?: Only<O, ArangeOptions> & ArangeOptions,
    ): Stepped<A, B, B, O>;
    <A extends Bound, const O extends ArangeOptions = NoOptions>(
      stop: A,
      options?: Only<O, ArangeOptions> & ArangeOptions,
    ): Stepped<A, A, A, O>;
  }
> = defineCreation({ name: 'arange', args: ['stop'], optional: 2, options: ['step'] }, steppedRange);

type LinspaceOptions = CreateOptions & Optional<{ num: number; endpoint: boolean }>;

/** `num` (50 by default) evenly spaced values from `start` to `stop`. */
export const linspace: Overridable<
  'linspace',
  {
    <const O extends LinspaceOptions = NoOptions>(
      start: Bound,
      stop: Bound,
      num: number,
      options?: Only<O, LinspaceOptions> & LinspaceOptions,
    ): NDArray<Chosen<O, 'float64'>>;
    <const O extends LinspaceOptions = NoOptions>(
      start: Bound,
      stop: Bound,
      options?: Only<O, LinspaceOptions> & LinspaceOptions,
    ): NDArray<Chosen<O, 'float64'>>;
  }
> = defineCreation(
  { name: 'linspace', args: ['start', 'stop'], optional: 1, options: ['num', 'endpoint'] },
  (start: unknown, stop: unknown, num: unknown, options: Options) => {
    const dtype = optionalDType(options.dtype) ?? FLOAT64;
    const count = toCount(either(num, options, 'num') ?? 50, 'num');
    const values = evenlySpaced(
      toNumber(start, 'start'),
      toNumber(stop, 'stop'),
      count,
      toFlag(options.endpoint, 'endpoint', true),
    );
    return wrap(isInteger(dtype) ? floorTo(values, dtype) : asDType(values, dtype));
  },
);
