import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { ClockDType } from '../../../types/dtypes.js';
import type { Gives, OnlySignal, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toText } from '../../args/options.js';
import { toLocal } from '../../compute/times/local-times.js';
import { toClockTimes } from '../../compute/times/zones.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type ToLocalTimeCall<T extends Timing> = <A extends ArrayInput>(
  t: A,
  timeZone: string,
  ...options: OnlySignal<T>
) => Gives<T, NDArray<ClockDType<DTypeOf<A>>>>;

/**
 * What a zone's clocks show at each instant. The result has no zone of its own, so it prints as if it were UTC.
 *
 * @param t A datetime64 array, or a Date.
 * @param timeZone A name such as `'Europe/Paris'`, or an offset such as `'+05:30'`.
 * @returns An array of `t`'s dtype, or in seconds if that is coarser. NaT stays NaT.
 * @throws {ValueError} If the zone is not known.
 * @example
 * const t = np.array(['2024-07-01T12:00:00'], { dtype: 'datetime64[s]' });
 * np.toLocalTime(t, 'Europe/Paris').toJSON(); // => ['2024-07-01T14:00:00Z']
 * @see pandas.Series.dt.tz_convert
 */
export const toLocalTime: Heavy<'toLocalTime', ToLocalTimeCall<'now'>, ToLocalTimeCall<'later'>> = define(
  { name: 'toLocalTime', args: ['t', 'timeZone'], relevant: ['t'], probes: null },
  (value: unknown, timeZone: unknown) => wrap(toLocal(toClockTimes(value)[1], toText(timeZone, 'timeZone'))),
);
