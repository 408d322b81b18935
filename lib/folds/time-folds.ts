// Reductions and scans of times, as those of their ticks.

import type { ExtremeOp } from '../../types/addon.js';
import { OverflowError } from '../base/errors.js';
import { allocate, scalarView } from '../memory/allocate.js';
import { mapped, missingIn, retyped, setWhere, ticksOf } from '../memory/mapping.js';
import { BOOL, INT64, Kind, type DTypeInfo } from '../view/dtypes.js';
import { broadcastView } from '../view/reshaping.js';
import { NAT } from '../view/times.js';
import type { View } from '../view/view.js';
import { foldInto, withoutMissing, type Reducing } from './reduce.js';
import { mapTimes, natLast } from '../compute/times/time-arithmetic.js';

function anyOf(call: Reducing, flags: View): View {
  const found = allocate(call.shape, BOOL);
  foldInto(found, { ...call, a: flags }, { op: 'any', work: BOOL });
  return found;
}

/** Whether each result has any term that is not NaT. */
export function hasTimes(call: Reducing): View {
  return anyOf(call, mapped('notEqual', INT64, ticksOf(call.a), NAT));
}

/** Gives NaT to each result that has one among its terms. */
export function spreadNat(target: View, call: Reducing, gaps: View): void {
  setWhere(ticksOf(target), anyOf(call, gaps), NAT);
}

export function extremeOfTimes(op: ExtremeOp, call: Reducing, initial: View | undefined): View {
  const target = allocate(call.shape, INT64);
  // NaT is the lowest of ticks, which is right for just half of these.
  const ordered = op === 'max' || op === 'nanmin' ? (times: View) => natLast(ticksOf(times)) : ticksOf;
  foldInto(
    target,
    { ...call, a: ordered(call.a) },
    { op, work: INT64, initial: initial && ordered(initial) },
  );
  const ticks = ordered === ticksOf ? target : mapped('add', INT64, target, 1);
  if (call.grouping && !initial) setWhere(ticks, mapped('logicalNot', BOOL, hasTimes(call)), NAT);
  return retyped(ticks, call.a.dtype);
}

export function sumOfTimes(call: Reducing, skipsNat: boolean, initial: View | undefined): View {
  const [gaps, target] = [missingIn(call.a), allocate(call.shape, INT64)];
  const terms = gaps ? mapped('select', INT64, gaps, 0, ticksOf(call.a)) : ticksOf(call.a);
  if (!foldInto(target, { ...call, a: terms }, { op: 'checkedSum', work: INT64 }))
    throw new OverflowError(`a total does not fit ${call.a.dtype.name}; a coarser unit would hold it`);
  if (gaps && !skipsNat) spreadNat(target, call, gaps);
  const totals = retyped(target, call.a.dtype);
  return initial ? mapTimes('add', [totals, initial]) : totals;
}

/** Each half of the ticks is added up by itself, so that no total overflows. */
export const HALVES = [
  (times: View): View => mapped('rightShift', INT64, ticksOf(times), 32),
  (times: View): View => mapped('bitwiseAnd', INT64, ticksOf(times), 2 ** 32 - 1),
];

export function meanOfTimes(whole: Reducing, skipsNat: boolean): View {
  const gaps = missingIn(whole.a);
  const call = gaps ? withoutMissing(whole, gaps) : whole;
  const ones = ({ shape }: View): View => broadcastView(scalarView(1, INT64, 'a'), shape, 'a');
  const totals = [...HALVES, ones].map((termsOf) => {
    const total = allocate(call.shape, INT64);
    foldInto(total, { ...call, a: termsOf(call.a) }, { op: 'sum', work: INT64 });
    return total;
  });
  const means = meanOfHalves(totals, call.a.dtype);
  if (gaps && !skipsNat) spreadNat(means, whole, gaps);
  return means;
}

export function meanOfHalves([high, lows, counts]: readonly View[], dtype: DTypeInfo): View {
  const low = mapped(
    'add',
    INT64,
    lows,
    mapped('leftShift', INT64, mapped('remainder', INT64, high, counts), 32),
  );
  let means = mapped(
    'add',
    INT64,
    mapped('leftShift', INT64, mapped('floorDivide', INT64, high, counts), 32),
    mapped('floorDivide', INT64, low, counts),
  );
  // A length of time is cut toward zero, as in NumPy.
  if (dtype.kind === Kind.Timedelta)
    means = mapped(
      'add',
      INT64,
      means,
      mapped('logicalAnd', BOOL, mapped('less', INT64, means, 0), mapped('remainder', INT64, low, counts)),
    );
  setWhere(means, mapped('equal', INT64, counts, 0), NAT);
  return retyped(means, dtype);
}
