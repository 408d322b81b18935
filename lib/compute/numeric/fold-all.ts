// A whole array to one value, for other functions' own use.

import type { ReduceOp } from '../../../types/addon.js';
import type { Scalar } from '../../../types/dtypes.js';
import { addon } from '../../addon/binary.js';
import { foldRun } from '../../addon/short-calls.js';
import { allocate } from '../../memory/allocate.js';
import { BOOL, FLOAT16, INT64, type DTypeInfo } from '../../view/dtypes.js';
import { readElement } from '../../view/elements.js';
import { allAxes } from '../../view/reshaping.js';
import { NO_AXES, type View } from '../../view/view.js';
import { reduceDeferred } from '../elementwise/deferred.js';
import * as engine from '../../addon/engine.js';

/** Gives the stored element. */
export function foldAll(op: ReduceOp, view: View, work = view.dtype): unknown {
  const target = allocate(NO_AXES, work);
  const [job, axes] = [{ op, work }, allAxes(view.shape.length)];
  if (!reduceDeferred(target, view, job, axes, undefined)) engine.reduce(job, target, view, axes);
  return work === FLOAT16 ? readElement(target, 0) : target.at(0);
}

/** For packed numbers that have their memory. `op` is the addon's number. Undefined if the full route is needed. */
export function foldPacked(
  op: number,
  { memory, dtype, offset, size }: View,
  work: DTypeInfo,
): Scalar | undefined {
  return foldRun(op, work, dtype, memory.storage, memory.slab, memory.base + offset, size);
}

export function countTrue(view: View): number {
  const isPlain = view.dtype === BOOL && view.packed && view.hasMemory() && !view.memory.pending;
  const count = isPlain ? foldPacked(addon.reduceOps.countNonzero, view, INT64) : undefined;
  return Number(count ?? foldAll('countNonzero', view, INT64));
}
