// A whole array to one value, for other functions' own use.

import type { ReduceOp } from '../../types/addon.js';
import type { TypedArray } from '../../types/dtypes.js';
import { addon } from '../addon/binary.js';
import { allocate } from '../memory/allocate.js';
import { BOOL, FLOAT16, INT64 } from '../view/dtypes.js';
import { readElement } from '../view/elements.js';
import { allAxes } from '../view/reshaping.js';
import { NO_AXES, type View } from '../view/view.js';
import { reduceDeferred } from './deferred.js';
import * as engine from '../addon/engine.js';

/** Gives the stored element. */
export function foldAll(op: ReduceOp, view: View, work = view.dtype): unknown {
  const target = allocate(NO_AXES, work);
  const [job, axes] = [{ op, work }, allAxes(view.shape.length)];
  if (!reduceDeferred(target, view, job, axes, undefined)) engine.reduce(job, target, view, axes);
  return work === FLOAT16 ? readElement(target, 0) : target.at(0);
}

const COUNT_FLAGS = addon.reduceOps.countNonzero * 256 + BOOL.code * 16 + INT64.code;

export function countTrue(view: View): number {
  const { memory } = view;
  if (view.dtype === BOOL && view.packed && view.hasMemory() && !memory.pending)
    return Number(
      addon.reduceRun(memory.storage as TypedArray, COUNT_FLAGS, memory.base + view.offset, view.size) ?? 0,
    );
  return Number(foldAll('countNonzero', view, INT64));
}
