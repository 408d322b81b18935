import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { TimeUnit } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toText, type Options } from '../../args/options.js';
import { describe, expected, ValueError } from '../../base/errors.js';
import { countTrue } from '../../compute/numeric/fold-all.js';
import { offsetsAround, toClockTimes } from '../../compute/times/zones.js';
import { define } from '../../dispatch/define.js';
import { asDType } from '../../memory/copying.js';
import { mapped, retyped, ticksOf } from '../../memory/mapping.js';
import { runCalendar, type CalendarOp, type Offsets } from '../../memory/time-casts.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { INT64 } from '../../view/dtypes.js';
import { isCalendarUnit, lengthOf, parseDuration } from '../../view/times.js';
import type { View } from '../../view/view.js';

type FloorTimeOptions = Optional<{
  /** A zone such as `'Europe/Paris'`, whose clock is read. Default: UTC. */
  timeZone: string;
}>;

function toBucket(step: string, unit: TimeUnit): [op: CalendarOp, size: number] {
  const [count, own] = parseDuration(step, 'step');
  const [op, size] = isCalendarUnit(own)
    ? (['floorMonths', count * lengthOf(own)] as const)
    : own === 'W'
      ? (['floorWeeks', count] as const)
      : (['floorTicks', (count * lengthOf(own)) / lengthOf(unit)] as const);
  const isWhole = op !== 'floorTicks' || size * lengthOf(unit) === count * lengthOf(own);
  if (
    isWhole &&
    size > 0 &&
    size < (op === 'floorTicks' ? 2 ** 62 : 2 ** 24) &&
    BigInt(Number(size)) === size
  )
    return [op, Number(size)];
  throw new ValueError(expected('step', `a positive whole number of the times' ticks`, describe(step)));
}

type FloorTimeCall<T extends Timing> = <A extends ArrayInput>(
  t: A,
  step: string,
  options?: Takes<T, FloorTimeOptions>,
) => Gives<T, NDArray<DTypeOf<A>>>;

/**
 * The start of each time's bucket. Buckets count from 1970, and weeks start on Monday. In a zone, an hour
 * that repeats is a bucket of its own, and a day with no midnight starts when the clocks jump.
 *
 * @param t A datetime64 array, or a Date.
 * @param step A count and a unit, such as `'15m'`, `'1h'`, `'1D'`, `'1W'`, `'3M'` or `'1Y'`.
 * @returns An array of `t`'s dtype, still in UTC. NaT stays NaT.
 * @throws {ValueError} If the step or the zone is not known, or `t`'s unit is too coarse for a start.
 * @example
 * const t = np.array(['2024-03-10T15:20'], { dtype: 'datetime64[m]' });
 * np.floorTime(t, '1D', { timeZone: 'America/New_York' }).toJSON(); // => ['2024-03-10T05:00Z']
 * @see pandas.Series.dt.floor
 */
export const floorTime: Heavy<'floorTime', FloorTimeCall<'now'>, FloorTimeCall<'later'>> = define(
  { name: 'floorTime', args: ['t', 'step'], options: ['timeZone'], relevant: ['t'], probes: null },
  (value: unknown, step: unknown, { timeZone }: Options) => {
    const [given, fine, ticksPerSecond] = toClockTimes(value);
    const [op, size] = toBucket(toText(step, 'step'), fine.dtype.unit as TimeUnit);
    const ticks = ticksOf(fine);
    const floored = (zone?: Offsets): View => runCalendar(op, ticks, ticksPerSecond, size, zone);
    const isLong =
      timeZone !== undefined &&
      (op === 'floorMonths' ? size > 12 : op === 'floorWeeks' ? size > 52 : size > 3e7 * ticksPerSecond);
    const starts = retyped(
      floored(offsetsAround(timeZone, isLong ? [ticks, floored()] : [ticks], ticksPerSecond)),
      fine.dtype,
    );
    const result = asDType(starts, given.dtype);
    const [exact, kept] = [ticksOf(starts), ticksOf(asDType(result, fine.dtype))];
    if (result !== starts && countTrue(mapped('notEqual', INT64, exact, kept)) > 0)
      throw new ValueError(
        `t: ${given.dtype.name} cannot hold the start of each bucket; cast it to a finer unit first`,
      );
    return wrap(result);
  },
);
