import type { ArrayInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toChoice, toInteger, toText, type Options } from '../../args/options.js';
import { ValueError } from '../../base/errors.js';
import { foldAll } from '../../compute/numeric/fold-all.js';
import { offsetsAround, toClockTimes } from '../../compute/times/zones.js';
import { define } from '../../dispatch/define.js';
import { missingIn, setWhere, ticksOf } from '../../memory/mapping.js';
import { runCalendar } from '../../memory/time-casts.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { INT32, INT64 } from '../../view/dtypes.js';

type DatePartOptions = Optional<{
  /** A zone such as `'Europe/Paris'`, whose clock is read. Default: UTC. */
  timeZone: string;
  /** What NaT gives. Default: none, and NaT is an error. */
  fillValue: number;
}>;

const PARTS = [
  'year',
  'quarter',
  'month',
  'week',
  'day',
  'dayOfYear',
  'weekday',
  'hour',
  'minute',
  'second',
] as const;

type DatePartCall<T extends Timing> = (
  t: ArrayInput,
  part: (typeof PARTS)[number],
  options?: Takes<T, DatePartOptions>,
) => Gives<T, NDArray<'int32'>>;

/**
 * One field of each date or time of day.
 *
 * @param t A datetime64 array, or a Date.
 * @param part `'year'`, `'quarter'`, `'month'`, `'week'` (ISO's), `'day'`, `'dayOfYear'` or `'weekday'` (from Monday),
 * which count from 1, or `'hour'`, `'minute'` or `'second'`.
 * @returns An int32 array.
 * @throws {ValueError} If there is a NaT and no `fillValue`, or the zone is not known.
 * @example
 * np.datePart([new Date('2024-03-10T15:20Z')], 'hour', { timeZone: 'Asia/Tokyo' }); // => [0]
 * @see pandas.Series.dt
 */
export const datePart: Heavy<'datePart', DatePartCall<'now'>, DatePartCall<'later'>> = define(
  {
    name: 'datePart',
    args: ['t', 'part'],
    options: ['timeZone', 'fillValue'],
    relevant: ['t'],
    probes: null,
  },
  (value: unknown, part: unknown, options: Options) => {
    const [, fine, ticksPerSecond] = toClockTimes(value);
    const op = toChoice(toText(part, 'part'), 'part', PARTS);
    const [ticks, gaps] = [ticksOf(fine), missingIn(fine)];
    const filler = options.fillValue === undefined ? undefined : toInteger(options.fillValue, 'fillValue');
    if (gaps && filler === undefined)
      throw new ValueError(
        `t: position ${String(foldAll('argmax', gaps, INT64))} is NaT, which has no ${op}; give fillValue`,
      );
    const parts = runCalendar(
      op,
      ticks,
      ticksPerSecond,
      1,
      offsetsAround(options.timeZone, [ticks], ticksPerSecond),
      INT32,
    );
    return wrap(gaps ? setWhere(parts, gaps, filler as number) : parts);
  },
);
