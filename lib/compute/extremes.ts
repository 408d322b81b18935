// The least and greatest elements, and their positions.

import { isAbsent } from '../args/axes.js';
import { checkNumeric, toNumericView } from '../args/operands.js';
import { checkCast, optionalDType, toInteger, type Options } from '../args/options.js';
import { expected, formatShape, ValueError } from '../base/errors.js';
import { allocate } from '../memory/allocate.js';
import { INT64 } from '../view/dtypes.js';
import {
  foldInto,
  parseReducing,
  targetOf,
  toInitial,
  toResult,
  workBeside,
  type Reducing,
} from './reduce.js';

export type ExtremeOp = 'min' | 'max' | 'nanmin' | 'nanmax';

export type PositionOp = 'argmin' | 'argmax' | 'nanargmin' | 'nanargmax';

export function emptyError({ a }: Reducing, remedy = ''): ValueError {
  return new ValueError(
    expected('a', `at least one element to choose from${remedy}`, `shape ${formatShape(a.shape)}`),
  );
}

export function extreme(op: ExtremeOp, value: unknown, options: Options, axis = options.axis): unknown {
  const call = parseReducing(toNumericView(value, 'a'), options, axis);
  const { a, out } = call;
  const work = checkNumeric(
    optionalDType(options.dtype) ?? (out ? workBeside(a.dtype, out.dtype) : a.dtype),
    'out',
  );
  const initial = toInitial(options.initial, work);
  if (!initial && call.mask)
    throw new ValueError("where: needs 'initial' too, since a mask may leave nothing to choose from");
  if (!initial && call.count === 0) throw emptyError(call, ", or 'initial'");
  const target = targetOf(call, work);
  foldInto(target, call, { op, work, initial });
  return toResult(call, target);
}

export function positionOfExtreme(op: PositionOp, value: unknown, options: Options): unknown {
  const axis = isAbsent(options.axis) ? null : toInteger(options.axis, 'axis');
  const call = parseReducing(toNumericView(value, 'a'), options, axis);
  if (call.count === 0) throw emptyError(call);
  if (call.out) checkCast(call.out.dtype, INT64, 'safe', 'out');
  const target = allocate(call.shape, INT64);
  if (!foldInto(target, call, { op, work: INT64 }))
    throw new ValueError(expected('a', 'a number in each lane', 'one that is all NaN'));
  return call.lone ? Number(target.at(0)) : toResult(call, target);
}
