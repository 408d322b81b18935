import type { Reduction } from '../../types/functions.js';
import type { ExtremeOptions, PositionOptions } from '../../types/options.js';
import { isAbsent } from '../args/axes.js';
import { checkNumeric, toNumericView } from '../args/operands.js';
import { checkCast, NO_OPTIONS, optionalDType, toInteger, type Options } from '../args/options.js';
import { allocate } from '../array/allocate.js';
import { INT64 } from '../array/dtypes.js';
import { define } from '../dispatch/define.js';
import { expected, formatShape, ValueError } from '../errors.js';
import {
  deliver,
  foldInto,
  parseReducing,
  quickly,
  REDUCE_OPTIONS,
  targetOf,
  workBeside,
  type Reducing,
} from './reducing.js';
import { toInitial } from './sums.js';

type ExtremeOp = 'min' | 'max' | 'nanmin' | 'nanmax';
type PositionOp = 'argmin' | 'argmax' | 'nanargmin' | 'nanargmax';

function emptyError({ a }: Reducing, remedy = ''): ValueError {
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
  return deliver(call, target);
}

function position(op: PositionOp, value: unknown, options: Options): unknown {
  const axis = isAbsent(options.axis) ? null : toInteger(options.axis, 'axis');
  const call = parseReducing(toNumericView(value, 'a'), options, axis);
  if (call.count === 0) throw emptyError(call);
  if (call.out) checkCast(call.out.dtype, INT64, 'safe', 'out');
  const target = allocate(call.shape, INT64);
  if (!foldInto(target, call, { op, work: INT64 }))
    throw new ValueError(expected('a', 'a number in each lane', 'one that is all NaN'));
  return call.lone ? Number(target.data[0]) : deliver(call, target);
}

function defineExtreme<Name extends ExtremeOp>(name: Name): Reduction<Name, 'same', ExtremeOptions> {
  const quick = quickly(name, (dtype) => dtype);
  return define(
    {
      name,
      args: ['a'],
      options: [...REDUCE_OPTIONS, 'initial', 'where'],
      bare: 'axis',
      relevant: ['a', 'out'],
      fallsBackToMethod: !name.startsWith('nan'),
    },
    (a: unknown, options: Options) =>
      (options === NO_OPTIONS ? quick(a) : undefined) ?? extreme(name, a, options),
  );
}

function definePosition<Name extends PositionOp>(name: Name): Reduction<Name, 'index', PositionOptions> {
  const quick = quickly(name, () => INT64);
  return define(
    {
      name,
      args: ['a'],
      options: REDUCE_OPTIONS,
      bare: 'axis',
      relevant: ['a', 'out'],
      fallsBackToMethod: !name.startsWith('nan'),
    },
    (a: unknown, options: Options) => {
      const found = options === NO_OPTIONS ? quick(a) : undefined;
      return found === undefined ? position(name, a, options) : Number(found);
    },
  );
}

/** The least element, or NaN if there is one. */
export const min = defineExtreme('min');
/** The greatest element, or NaN if there is one. */
export const max = defineExtreme('max');
/** The least element that is not NaN. */
export const nanmin = defineExtreme('nanmin');
/** The greatest element that is not NaN. */
export const nanmax = defineExtreme('nanmax');

/** The position of the first least element, or of the first NaN. With no axis it counts in C order. */
export const argmin = definePosition('argmin');
/** The position of the first greatest element, or of the first NaN. */
export const argmax = definePosition('argmax');
/** `argmin`, passing over NaN. */
export const nanargmin = definePosition('nanargmin');
/** `argmax`, passing over NaN. */
export const nanargmax = definePosition('nanargmax');
