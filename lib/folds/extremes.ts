// The least and greatest elements, and their positions.

import type { ExtremeOp } from '../../types/addon.js';
import { isAbsent } from '../args/axes.js';
import { checkNumeric, toOrderedView } from '../args/operands.js';
import { checkCast, optionalDType, toDimension, type Options } from '../args/options.js';
import { expected, ValueError } from '../base/errors.js';
import { allocate } from '../memory/allocate.js';
import { mapped, missingIn, ticksOf } from '../memory/mapping.js';
import { BOOL, INT64, isTime } from '../view/dtypes.js';
import { checkMinCount, emptyEntryError } from './grouping.js';
import { countTrue } from '../compute/numeric/fold-all.js';
import {
  checkNoneEmpty,
  emptyError,
  foldInto,
  parseReducing,
  targetOf,
  toInitial,
  toResult,
  workBeside,
  type Reducing,
} from './reduce.js';
import { natLast } from '../compute/times/time-arithmetic.js';
import { extremeOfTimes, hasTimes } from './time-folds.js';

export type PositionOp = 'argmin' | 'argmax' | 'nanargmin' | 'nanargmax';

export function extreme(op: ExtremeOp, value: unknown, options: Options, axis = options.axis): unknown {
  const call = parseReducing(toOrderedView(value, 'a'), options, axis);
  const { a, out, grouping } = call;
  const work =
    isTime(a.dtype) && options.dtype === undefined
      ? a.dtype
      : checkNumeric(optionalDType(options.dtype) ?? (out ? workBeside(a.dtype, out.dtype) : a.dtype), 'out');
  const initial = toInitial(options.initial, work);
  if (!initial && call.mask && !grouping)
    throw new ValueError("where: needs 'initial' too, since a mask may leave nothing to choose from");
  checkMinCount(grouping, work);
  const remedy = ", or 'initial'";
  if (!initial && (!grouping || work === BOOL)) checkNoneEmpty(call, remedy);
  if (isTime(work)) return toResult(call, extremeOfTimes(op, call, initial));
  const target = targetOf(call, work);
  if (!foldInto(target, call, { op, work, initial }) && !initial) checkNoneEmpty(call, remedy);
  return toResult(call, target);
}

/** NaT is the lowest of ticks, and has to win or be skipped as NaN does. */
function asTicks(op: PositionOp, call: Reducing): Reducing {
  const ticks = ticksOf(call.a);
  if (!missingIn(call.a) || op === 'argmin') return { ...call, a: ticks };
  const found = op === 'argmax' ? undefined : hasTimes(call);
  if (found && countTrue(found) < found.size)
    throw new ValueError(expected('a', 'a time in each lane', 'one that is all NaT'));
  return { ...call, a: op === 'nanargmax' ? ticks : natLast(ticks) };
}

export function positionOfExtreme(op: PositionOp, value: unknown, options: Options): unknown {
  const axis = isAbsent(options.axis) ? options.axis : toDimension(options.axis, 'axis');
  const call = parseReducing(toOrderedView(value, 'a'), options, axis);
  if (call.count === 0 && !call.grouping) throw emptyError(call);
  if (call.out) checkCast(call.out.dtype, INT64, 'safe', 'out');
  const target = allocate(call.shape, INT64);
  if (foldInto(target, isTime(call.a.dtype) ? asTicks(op, call) : call, { op, work: INT64 }))
    return call.lone ? Number(target.at(0)) : toResult(call, target);
  if (call.grouping) throw emptyEntryError(call.grouping, mapped('less', INT64, target, 0));
  throw new ValueError(expected('a', 'a number in each lane', 'one that is all NaN'));
}
