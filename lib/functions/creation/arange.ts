import type { Chosen, DTypeOf, NoOptions, Only, TimeInput } from '../../../types/arrays.js';
import type { DatetimeDType, Promote, TimeDType, TimeUnit } from '../../../types/dtypes.js';
import type { CreateOptions, Optional } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import { VIEW, wrap } from '../../args/brand.js';
import { viewOfOperand } from '../../args/operands.js';
import {
  checkCast,
  either,
  NO_OPTIONS,
  optionalDType,
  toNumber,
  unwrapNumber,
  type Options,
} from '../../args/options.js';
import { expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { rampOf, type Bound } from '../../compute/numeric/ranges.js';
import { timeDTypeOf, toTimeOperand } from '../../compute/times/time-arithmetic.js';
import { defineCreation } from '../../families/creation.js';
import { creationProbes } from '../../families/probes.js';
import { asDType, copyOf } from '../../memory/copying.js';
import { retyped } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import {
  BOOL,
  FLOAT64,
  INT64,
  isInteger,
  isTime,
  Kind,
  OBJECT,
  timeDType,
  type DTypeInfo,
} from '../../view/dtypes.js';
import { finerUnit, NAT } from '../../view/times.js';
import { View } from '../../view/view.js';

function countSteps(start: number | bigint, stop: number | bigint, step: number | bigint): number {
  if (typeof start === 'bigint' && typeof stop === 'bigint' && typeof step === 'bigint') {
    return Number((stop - start + step - (step > 0n ? 1n : -1n)) / step);
  }
  const span = Number(stop) - Number(start);
  const steps = span / Number(step);
  // A step so large that the quotient underflows still leaves room for the start.
  return steps === 0 && span !== 0 ? Number(Object.is(steps, 0)) : Math.ceil(steps);
}

/** In the finest unit among the bounds and the step, unless `dtype` gives one. */
function timeRange(bounds: readonly unknown[], step: unknown, wanted: DTypeInfo | undefined): NDArray {
  const beside = wanted ?? timeDType(Kind.Datetime, 'Y');
  const given = [...bounds, step ?? 1].map((value, i) =>
    toTimeOperand(value, ['start', 'stop', 'step'][i], beside),
  );
  const times = given.filter((operand) => operand instanceof View);
  const dtype =
    wanted ?? timeDType(times[0].dtype.kind, times.map((time) => time.dtype.unit ?? 'Y').reduce(finerUnit));
  const [start, stop, ticks] = given.map((operand, i) => {
    const own = i === 2 ? timeDType(Kind.Timedelta, dtype.unit as TimeUnit) : dtype;
    if (operand instanceof View)
      checkCast(operand.dtype, own, i === 2 ? 'safe' : 'same_kind', ['start', 'stop', 'step'][i]);
    const view = copyOf(viewOfOperand(operand, own, 'start'));
    if (view.size !== 1 || view.at(0) === NAT)
      throw new ValueError(
        expected(
          ['start', 'stop', 'step'][i],
          'one time',
          view.size === 1 ? 'NaT' : `shape ${formatShape(view.shape)}`,
        ),
      );
    return asDType(view, own).at(0);
  });
  return wrap(retyped(steppedRange(start, stop, ticks, NO_OPTIONS)[VIEW], dtype));
}

function steppedRange(first: unknown, second: unknown, third: unknown, options: Options): NDArray {
  const wanted = optionalDType(options.dtype);
  if (wanted ? isTime(wanted) : typeof second === 'string' || timeDTypeOf(second) !== undefined)
    return timeRange(
      second === undefined ? [0, first] : [first, second],
      either(third, options, 'step'),
      wanted,
    );
  const names = ['start', 'stop', 'step'];
  const given = [
    second === undefined ? undefined : first,
    second === undefined ? first : second,
    either(third, options, 'step'),
  ]
    .map(unwrapNumber)
    .map((value) => (typeof value === 'boolean' ? BigInt(value) : value));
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
  return wrap(asDType(rampOf(count, start, next, dtype === OBJECT ? natural : dtype), dtype));
}

type ArangeOptions = CreateOptions & Optional<{ step: Bound }>;

type Stepped<A, B, C, O> = NDArray<
  Chosen<O, Promote<DTypeOf<A>, Promote<DTypeOf<B>, DTypeOf<O extends { step: infer Step } ? Step : C>>>>
>;

/**
 * Values from `start` up to but not including `stop`, `step` apart. With one number, that is `stop`, and
 * they start at 0. The bounds may be Dates or ISO text, with a step such as `'15m'`.
 *
 * @param [start] The first value.
 * @param stop Where they end.
 * @param [step] The same as the option.
 * @param options.step The distance between values. Default: 1.
 * @param options.dtype The result's dtype. Default: int64 if all three are bigints, and otherwise float64.
 * @returns A new 1-D array.
 * @throws {ValueError} If `step` is 0.
 * @example
 * np.arange(3); // => [0, 1, 2]
 * np.arange(10n, 0n, -4n); // => [10n, 6n, 2n]
 * @see numpy.arange
 */
export const arange: Overridable<
  'arange',
  {
    <D extends TimeDType>(
      start: TimeInput,
      stop: TimeInput,
      options: { dtype: D; step?: TimeInput },
    ): NDArray<D>;
    (start: Date | string, stop: Date | string, step?: TimeInput): NDArray<DatetimeDType>;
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
> = defineCreation(
  { name: 'arange', args: ['stop'], optional: 2, options: ['step'], probes: creationProbes(1, 5) },
  steppedRange,
);
