// Reductions of a contiguous array, with no option or with one axis alone. Working out the other options would be
// half of a small call. Each gives undefined for any call that needs the full route, bad ones included.

import type { ReduceOp } from '../../types/addon.js';
import type { TypedArray } from '../../types/dtypes.js';
import { addon } from '../addon/binary.js';
import * as engine from '../addon/engine.js';
import { foldRun, LONGEST_SHORT_RUN, mapShortWithNumber, ShortOutcome } from '../addon/short-calls.js';
import { ownView } from '../args/arrays.js';
import { wrap } from '../args/brand.js';
import { NO_OPTIONS, type Options } from '../args/options.js';
import { allocate } from '../memory/allocate.js';
import { dtypeOfTypedArray, FLOAT16, FLOAT64, floatOf, Kind, type DTypeInfo } from '../view/dtypes.js';
import { roundedTo } from '../view/exactness.js';
import { OWN_STORAGE } from '../view/memory.js';
import type { View } from '../view/view.js';
import { foldPacked } from '../compute/numeric/fold-all.js';

function packedNumbers(value: unknown): View | undefined {
  const view = ownView(value);
  if (!view?.packed || view.dtype.kind >= Kind.Object || view.dtype === FLOAT16) return undefined;
  return view.memory.pending || !view.hasMemory() ? undefined : view;
}

function foldAlong(op: ReduceOp, a: View, work: DTypeInfo, options: Options): View | undefined {
  for (const key in options) if (key !== 'axis') return undefined;
  const { axis: given } = options;
  const { shape, size } = a;
  if (typeof given !== 'number' || size === 0 || size > LONGEST_SHORT_RUN) return undefined;
  const axis = given < 0 ? given + shape.length : given;
  if (!Number.isInteger(given) || axis < 0 || axis >= shape.length) return undefined;
  const target = allocate(shape.length === 2 ? [shape[1 - axis]] : shape.toSpliced(axis, 1), work);
  return engine.reduce({ op, work }, target, a, [axis]) ? target : undefined;
}

export function shortReducer(
  op: ReduceOp,
  resultOf: (dtype: DTypeInfo) => DTypeInfo,
): (a: unknown, options: Options) => unknown {
  const code = addon.reduceOps[op];
  return (value, options) => {
    const a = packedNumbers(value);
    if (a && options === NO_OPTIONS) return foldPacked(code, a, resultOf(a.dtype));
    if (a) {
      const result = foldAlong(op, a, resultOf(a.dtype), options);
      return result && wrap(result);
    }
    const dtype = options === NO_OPTIONS ? dtypeOfTypedArray(value) : undefined;
    if (!dtype || dtype === FLOAT16) return undefined;
    const data = value as TypedArray;
    return foldRun(code, resultOf(dtype), dtype, data, OWN_STORAGE, 0, data.length);
  };
}

/** The total is divided in float64, as on the full route. */
export function shortMean(value: unknown, options: Options): unknown {
  const a = packedNumbers(value);
  if (!a) return undefined;
  const work = floatOf(a.dtype);
  if (options === NO_OPTIONS) {
    const total = foldPacked(addon.reduceOps.sum, a, work);
    return total === undefined ? undefined : roundedTo(work, (total as number) / a.size);
  }
  const totals = foldAlong('sum', a, work, options);
  if (!totals) return undefined;
  const outcome = mapShortWithNumber(
    addon.mapOps.divide,
    FLOAT64.code,
    totals,
    totals,
    a.size / totals.size,
    false,
  );
  return outcome === ShortOutcome.Done ? wrap(totals) : undefined;
}
