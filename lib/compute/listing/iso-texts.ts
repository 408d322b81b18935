// Many datetimes as ISO text. Only each distinct day goes through the calendar.

import type { TimeUnit } from '../../../types/dtypes.js';
import { asDType, copyOf } from '../../memory/copying.js';
import { mapped, ticksOf } from '../../memory/mapping.js';
import { FLOAT64, INT64, Kind, timeDType } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { finerUnit, formatIso, lengthOf, NAT } from '../../view/times.js';
import type { View } from '../../view/view.js';

function remembering<From>(word: (from: From) => string): (from: From) => string {
  const known = new Map<From, string>();
  return (from) => {
    let text = known.get(from);
    if (text === undefined) {
      if (known.size === 2 ** 16) known.clear();
      known.set(from, (text = word(from)));
    }
    return text;
  };
}

const padded = (value: number, digits: number): string => String(value).padStart(digits, '0');

/** Of a 1-D array, with null for NaT. `zone` follows a time of day. */
export function isoTexts(given: View, zone: '' | 'Z'): (string | null)[] {
  const own = given.dtype.unit as TimeUnit;
  if (finerUnit(own, 'D') === 'D') {
    const wordOf = remembering((ticks: bigint) => formatIso(ticks, own));
    return (toNested(ticksOf(given)) as bigint[]).map((ticks) => (ticks === NAT ? null : wordOf(ticks)));
  }
  // An hour alone would not read as a time of day.
  const unit = finerUnit(own, 'm');
  const ticks = ticksOf(asDType(given, timeDType(Kind.Datetime, unit)));
  const [days, rests] = (['floorDivide', 'remainder'] as const).map(
    (op) => copyOf(mapped(op, INT64, ticks, lengthOf('D') / lengthOf(unit)), FLOAT64).data as Float64Array,
  );
  const gaps = mapped('equal', INT64, ticks, NAT).data as Uint8Array;
  const perMinute = Number(lengthOf('m') / lengthOf(unit));
  const digits = String(perMinute).length - 2;
  const dayOf = remembering((day: number) => formatIso(BigInt(day), 'D'));
  const minuteOf = remembering(
    (minute: number) => `T${padded(Math.floor(minute / 60), 2)}:${padded(minute % 60, 2)}`,
  );
  const secondOf = remembering((second: number) => `:${padded(second, 2)}${digits > 0 ? '.' : ''}`);
  const texts = [];
  for (let i = 0; i < days.length; i++) {
    const minute = Math.floor(rests[i] / perMinute);
    const rest = rests[i] - minute * perMinute;
    const second = Math.floor((60 * rest) / perMinute);
    const fraction = digits > 0 ? padded(rest - (second * perMinute) / 60, digits) : '';
    const end = digits < 0 ? zone : secondOf(second) + fraction + zone;
    texts.push(gaps[i] ? null : dayOf(days[i]) + minuteOf(minute) + end);
  }
  return texts;
}
