// Casts to and from times. Unlike other casts they are checked, since a wrapped date looks like any other.

import type { TimeUnit } from '../../types/dtypes.js';
import { runRoutine } from '../addon/routines.js';
import { OverflowError, typeError } from '../base/errors.js';
import {
  FLOAT64,
  INT64,
  isTime,
  Kind,
  timeDType,
  type DTypeInfo,
  type TimeDTypeInfo,
} from '../view/dtypes.js';
import { tryReshape } from '../view/reshaping.js';
import { isCalendarUnit, lengthOf, NAT } from '../view/times.js';
import { packedStrides, type View } from '../view/view.js';
import { allocate, allocateZeros } from './allocate.js';
import { folded, mapped, missingIn, retyped, setWhere, ticksOf } from './mapping.js';

export const CALENDAR_OPS = [
  'year',
  'month',
  'day',
  'weekday',
  'hour',
  'minute',
  'second',
  'quarter',
  'week',
  'dayOfYear',
  'floorTicks',
  'floorWeeks',
  'floorMonths',
  'toMonths',
  'fromMonths',
  'toLocal',
  'fromLocalCompatible',
  'fromLocalEarlier',
  'fromLocalLater',
] as const;
export type CalendarOp = (typeof CALENDAR_OPS)[number];

/** The offsets from UTC that hold from each start on, in seconds. */
export interface Offsets {
  readonly starts: View;
  readonly offsets: View;
}

function overflowTo(name: string): OverflowError {
  return new OverflowError(`a time does not fit ${name}; a coarser unit would hold it`);
}

export function runCalendar(
  op: CalendarOp,
  ticks: View,
  ticksPerSecond = 1,
  step = 1,
  zone?: Offsets,
  dtype = INT64,
): View {
  const flat = tryReshape(ticks, [ticks.size]) ?? mapped('add', INT64, ticks, 0).with([ticks.size], [1]);
  const target = allocate(flat.shape, dtype);
  const { starts, offsets } = zone ?? {
    starts: allocateZeros([1], INT64),
    offsets: allocateZeros([1], INT64),
  };
  if (!runRoutine('calendar', CALENDAR_OPS.indexOf(op), ticksPerSecond, step, target, flat, starts, offsets))
    throw overflowTo('its dtype');
  return target.with(ticks.shape, packedStrides(ticks.shape));
}

/** Between two units that are both of the calendar, or both not. */
function rescaled(ticks: View, from: TimeUnit, to: TimeUnit, name: string): View {
  if (from === to || ticks.size === 0) return ticks;
  const gaps = missingIn(retyped(ticks, timeDType(Kind.Timedelta, from)));
  const known = gaps ? mapped('select', INT64, gaps, 0, ticks) : ticks;
  const factor = lengthOf(from) / lengthOf(to);
  for (const op of factor > 0n ? (['min', 'max'] as const) : []) {
    const extreme = (folded(op, INT64, known).at(0) as bigint) * factor;
    if (extreme <= NAT || extreme >= -NAT) throw overflowTo(name);
  }
  const result =
    factor > 0n
      ? mapped('multiply', INT64, known, factor)
      : mapped('floorDivide', INT64, known, lengthOf(to) / lengthOf(from));
  return gaps ? setWhere(result, gaps, NAT) : result;
}

function inUnit(source: View, { name, unit: to }: TimeDTypeInfo): View {
  const [ticks, from] = [ticksOf(source), source.dtype.unit as TimeUnit];
  if (isCalendarUnit(from) === isCalendarUnit(to)) return rescaled(ticks, from, to, name);
  if (source.dtype.kind === Kind.Timedelta)
    throw typeError(`cannot cast ${source.dtype.name} to ${name}: months and years have no fixed length`);
  if (isCalendarUnit(from))
    return rescaled(runCalendar('fromMonths', rescaled(ticks, from, 'M', name)), 'D', to, name);
  return rescaled(runCalendar('toMonths', rescaled(ticks, from, 's', name)), 'M', to, name);
}

/** `source` as numbers that a plain cast turns into the right elements of `dtype`. */
export function readyToCast(source: View, dtype: DTypeInfo): View {
  if (isTime(dtype) && dtype.kind === source.dtype.kind) return inUnit(source, dtype);
  if (source.dtype.kind === Kind.Float && source.size > 0) {
    if ((folded('nanmax', FLOAT64, mapped('abs', FLOAT64, source)).at(0) as number) >= 2 ** 63)
      throw overflowTo(dtype.name);
  }
  const gaps = dtype.kind === Kind.Float && missingIn(source);
  return gaps ? mapped('select', FLOAT64, gaps, NaN, ticksOf(source)) : ticksOf(source);
}
