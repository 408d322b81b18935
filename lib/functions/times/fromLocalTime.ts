import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { ClockDType } from '../../../types/dtypes.js';
import type { Disambiguation, Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toText, type Options } from '../../args/options.js';
import { fromLocal, refusalOf, toDisambiguation } from '../../compute/times/local-times.js';
import { toClockTimes } from '../../compute/times/zones.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type FromLocalTimeOptions = Optional<{
  /** For a time that the clocks show twice or never: `'earlier'`, `'later'`, or `'compatible'`, which is the first of two and the later for none. Default: `'reject'`, an error. */
  disambiguation: Disambiguation;
}>;

type FromLocalTimeCall<T extends Timing> = <A extends ArrayInput>(
  t: A,
  timeZone: string,
  options?: Takes<T, FromLocalTimeOptions>,
) => Gives<T, NDArray<ClockDType<DTypeOf<A>>>>;

/**
 * The instants at which a zone's clocks show these times.
 *
 * @param t A datetime64 array of wall-clock times, or a Date.
 * @param timeZone A name such as `'Europe/Paris'`, or an offset such as `'+05:30'`.
 * @returns An array in UTC, of `t`'s dtype, or in seconds if that is coarser. NaT stays NaT.
 * @throws {ValueError} If the zone is not known, or its clocks show a time twice or never.
 * @example
 * const t = np.array(['2024-10-27T02:30:00'], { dtype: 'datetime64[s]' });
 * np.fromLocalTime(t, 'Europe/Paris', { disambiguation: 'later' }).toJSON(); // => ['2024-10-27T01:30:00Z']
 * @see pandas.Series.dt.tz_localize
 */
export const fromLocalTime: Heavy<
  'fromLocalTime',
  FromLocalTimeCall<'now'>,
  FromLocalTimeCall<'later'>
> = define(
  {
    name: 'fromLocalTime',
    args: ['t', 'timeZone'],
    options: ['disambiguation'],
    relevant: ['t'],
    probes: null,
  },
  (value: unknown, timeZone: unknown, { disambiguation }: Options) => {
    const [, times] = toClockTimes(value);
    return wrap(
      fromLocal(times, toText(timeZone, 'timeZone'), toDisambiguation(disambiguation), refusalOf(times)),
    );
  },
);
