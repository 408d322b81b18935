// A float with no integer to stand for it is cast as in NumPy, to a meaningless number, and with a warning.

import * as engine from '../addon/engine.js';
import { addon } from '../addon/binary.js';
import { warn } from '../base/warnings.js';
import { BOOL, computedAs, isInteger, Kind, type DTypeInfo } from '../view/dtypes.js';
import { allAxes } from '../view/reshaping.js';
import { NO_AXES, type View } from '../view/view.js';
import { allocate } from './allocate.js';
import { folded, mapped, missingIn } from './mapping.js';

export function canBeInvalid(from: DTypeInfo, to: DTypeInfo): boolean {
  return from.kind === Kind.Float && isInteger(to);
}

function warnOfEachKind(source: View, to: DTypeInfo): void {
  const kinds = [];
  if (missingIn(source)) kinds.push('NaN');
  if (folded('max', BOOL, mapped('isinf', source.dtype, source)).at(0)) kinds.push('an infinity');
  for (const kind of kinds.length > 0 ? kinds : ['a value far outside its range'])
    warn(
      'NDFOLD_INVALID_CAST',
      `A cast from ${source.dtype.name} to ${to.name} met ${kind}, which became a meaningless number. np.nanToNum or np.clip replaces such values first.`,
      `cast of ${kind} to ${to.name}`,
    );
}

/** From floats to integers. */
export function castChecked(target: View, source: View): void {
  if (!engine.mapCoded(addon.mapOps.castChecked, source.dtype, target.dtype, target, source))
    warnOfEachKind(source, target.dtype);
}

/** For a kernel that will cast `source` to `work` by itself. */
export function checkCastInputs(source: View, work: DTypeInfo): void {
  if (source.size === 0 || !canBeInvalid(source.dtype, work)) return;
  // NaN wins both, so an infinity beside it needs the ends without it too.
  for (const [op, skipsNan] of [
    ['min', false],
    ['min', true],
    ['max', true],
  ] as const) {
    const end = allocate(NO_AXES, computedAs(source.dtype));
    engine.reduce({ op, work: end.dtype, skipsNan }, end, source, allAxes(source.shape.length));
    castChecked(allocate(NO_AXES, work), end);
  }
}
