// Between instants and what a zone's clocks show.

import type { TimeUnit } from '../../../types/dtypes.js';
import type { Disambiguation } from '../../../types/options.js';
import { toChoice } from '../../args/options.js';
import { ValueError } from '../../base/errors.js';
import { flatRun } from '../../memory/copying.js';
import { mapped, retyped, ticksOf } from '../../memory/mapping.js';
import { runCalendar, type CalendarOp } from '../../memory/time-casts.js';
import { INT64 } from '../../view/dtypes.js';
import { formatIso, lengthOf } from '../../view/times.js';
import type { View } from '../../view/view.js';
import { countTrue, foldAll } from '../numeric/fold-all.js';
import { offsetsAround } from './zones.js';

const RULES = {
  compatible: 'fromLocalCompatible',
  earlier: 'fromLocalEarlier',
  later: 'fromLocalLater',
} as const;

export function toDisambiguation(value: unknown, argument = 'disambiguation'): Disambiguation {
  return toChoice(value, argument, ['reject', 'compatible', 'earlier', 'later']);
}

/** `times` has seconds or a finer unit. */
function shifter(times: View, timeZone: string): (op: CalendarOp, from?: View) => View {
  const ticksPerSecond = Number(lengthOf('s') / lengthOf(times.dtype.unit as TimeUnit));
  const zone = offsetsAround(timeZone, [ticksOf(times)], ticksPerSecond);
  return (op, from = times) => retyped(runCalendar(op, ticksOf(from), ticksPerSecond, 1, zone), times.dtype);
}

export function toLocal(times: View, timeZone: string): View {
  return shifter(times, timeZone)('toLocal');
}

/** `refuse` gets the position of the first time that is not one instant, and says why in a few words. */
export function fromLocal(
  times: View,
  timeZone: string,
  rule: Disambiguation,
  refuse: (position: number, fault: string) => Error,
): View {
  const shift = shifter(times, timeZone);
  if (rule !== 'reject') return shift(RULES[rule]);
  const earlier = shift(RULES.earlier);
  const differ = flatRun(mapped('notEqual', INT64, ticksOf(earlier), ticksOf(shift(RULES.later))));
  if (countTrue(differ) === 0) return earlier;
  const position = Number(foldAll('argmax', differ, INT64));
  const isRepeated = ticksAt(shift('toLocal', earlier), position) === ticksAt(times, position);
  throw refuse(position, `${isRepeated ? 'comes twice' : 'never comes'} on the clocks of ${timeZone}`);
}

function ticksAt(times: View, position: number): bigint {
  const flat = flatRun(ticksOf(times));
  return flat.at(flat.offset + position) as bigint;
}

export const DISAMBIGUATION_REMEDY = "give disambiguation: 'earlier', 'later' or 'compatible'";

export function refusalOf(times: View): (position: number, fault: string) => Error {
  return (position, fault) =>
    new ValueError(
      `t: ${formatIso(ticksAt(times, position), times.dtype.unit as TimeUnit)}, at position ${position}, ${fault}; ${DISAMBIGUATION_REMEDY}`,
    );
}
