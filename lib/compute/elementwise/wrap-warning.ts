// A whole JS number takes the dtype of the integers beside it, even if it is a mean that only happens to be
// whole. That is kept, but a result that wraps because of it gets a warning.

import type { MapOp } from '../../../types/addon.js';
import * as engine from '../../addon/engine.js';
import { warn } from '../../base/warnings.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import type { DTypeInfo } from '../../view/dtypes.js';
import type { View } from '../../view/view.js';

/** The kernels that report a wrap, with the number first and with it second. */
const CHECKED: Partial<Record<MapOp, readonly [MapOp, MapOp]>> = {
  add: ['addConstant', 'addConstant'],
  subtract: ['subtractFromConstant', 'subtractConstant'],
  multiply: ['multiplyByConstant', 'multiplyByConstant'],
};

export function checkedForm(op: MapOp, numberAt: number): MapOp | undefined {
  return CHECKED[op]?.[numberAt];
}

/** For each operation, by the dtype's index: whether it has warned. */
const warned: Partial<Record<MapOp, boolean[]>> = {};

/** The kernel that reports a wrap, unless this operation has warned of one already. */
export function wrapReporter(op: MapOp, work: DTypeInfo, numberAt: number): MapOp | undefined {
  return warned[op]?.[work.index] ? undefined : checkedForm(op, numberAt);
}

export function warnOfWrap(op: MapOp, work: DTypeInfo, number: unknown): void {
  if (warned[op]?.[work.index]) return;
  (warned[op] ??= [])[work.index] = true;
  warn(
    'NDFOLD_INTEGER_WRAP',
    `${op}: a result did not fit ${work.name}, and wrapped around. A whole number such as ${String(number)} takes the dtype of the array beside it. Give dtype: 'float64' for the true result, or dtype: '${work.name}' if the wrap is meant.`,
    `${op} ${work.name}`,
  );
}

/** Runs the call, if it is one that has yet to warn. `inputs[numberAt]` was a JS number. */
export function mapWithWrapWarning(
  op: MapOp,
  work: DTypeInfo,
  target: View,
  inputs: readonly View[],
  numberAt: number,
  mask: View | undefined,
): boolean {
  const checked = wrapReporter(op, work, numberAt);
  if (!checked) return false;
  const [values, constant] = [inputs[1 - numberAt], inputs[numberAt]];
  let fits;
  if (mask) {
    // The kernel sees what the mask leaves out too, so there it gets a value that cannot wrap.
    const safe = op === 'subtract' ? constant : scalarView(0, work, 'x');
    const chosen = engine.map('select', work, allocate(target.shape, work), [mask, values, safe]);
    fits = engine.mapChecked(checked, work, chosen, chosen, constant);
    engine.map('copy', target.dtype, target, [chosen], mask);
  } else {
    fits = engine.mapChecked(checked, work, target, values, constant);
  }
  if (!fits) warnOfWrap(op, work, constant.at(0));
  return true;
}
