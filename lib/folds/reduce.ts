// What every reduction shares: its options, the shape of its result, and the way that is returned.

import { toArrayResult, toOut } from '../args/arrays.js';
import { isAbsent, toAxes } from '../args/axes.js';
import { toMask, toView } from '../args/operands.js';
import { toFlag, type Options } from '../args/options.js';
import { expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { allocate } from '../memory/allocate.js';
import { asDType } from '../memory/copying.js';
import { canBeInvalid } from '../memory/invalid-casts.js';
import { mapped, missingIn } from '../memory/mapping.js';
import { BOOL, FLOAT64, INT64, isInteger, Kind, promote, UINT64, type DTypeInfo } from '../view/dtypes.js';
import { readElement } from '../view/elements.js';
import { allAxes, replaced } from '../view/reshaping.js';
import { NO_AXES, type View } from '../view/view.js';
import { reduceDeferred } from '../compute/elementwise/deferred.js';
import { countTrue } from '../compute/numeric/fold-all.js';
import { runFolds } from './drivers.js';
import { standInFor, toFoldJob } from './keyed-ops.js';
import { checkMinCount, emptyEntryError, toGrouping, type Grouping } from './grouping.js';
import * as engine from '../addon/engine.js';

export const REDUCE_OPTIONS = ['axis', 'out', 'keepdims', 'by', 'window'];

/** A reduction's arguments, checked. */
export interface Reducing {
  readonly a: View;
  readonly axes: readonly number[];
  /** The result's. */
  readonly shape: readonly number[];
  /** How many elements go into each result, before the mask. */
  readonly count: number;
  readonly mask: View | undefined;
  readonly out: View | undefined;
  /** `out` as the caller gave it. */
  readonly givenOut: unknown;
  /** Whether the call's form asks for a JS scalar. */
  readonly lone: boolean;
  readonly grouping: Grouping | undefined;
}

function parseGrouped(a: View, options: Options, axis: unknown): Reducing {
  if (toFlag(options.keepdims, 'keepdims'))
    throw typeError('keepdims: it has no meaning with by or window, which keep the axis anyway');
  const grouping = toGrouping(a, options, axis);
  const { key, window } = grouping;
  const shape = key && !window ? replaced(a.shape, grouping.axis, key.count) : a.shape;
  const [mask, out] = [toMask(options.where, a.shape), toOut(options.out, shape)];
  return {
    a,
    axes: [grouping.axis],
    shape,
    count: a.shape[grouping.axis],
    mask,
    out,
    givenOut: options.out,
    lone: false,
    grouping,
  };
}

/** `strict` refuses axis 0 or -1 of a 0-d array, which most of NumPy's reductions let pass. */
export function parseReducing(a: View, options: Options, axis = options.axis, strict = false): Reducing {
  if (options.by !== undefined || options.window !== undefined) return parseGrouped(a, options, axis);
  const ndim = a.shape.length;
  const keepdims = toFlag(options.keepdims, 'keepdims');
  let axes = NO_AXES;
  if (isAbsent(axis)) axes = allAxes(ndim);
  else if (strict || ndim > 0 || (axis !== 0 && axis !== -1)) axes = toAxes(axis, ndim);

  const shape = new Array<number>(keepdims ? ndim : ndim - axes.length);
  let count = 1;
  for (let i = 0, next = 0; i < ndim; i++) {
    const reduced = axes.length === 1 ? axes[0] === i : axes.includes(i);
    if (reduced) count *= a.shape[i];
    if (!reduced || keepdims) shape[next++] = reduced ? 1 : a.shape[i];
  }
  const givenOut = options.out;
  const lone = isAbsent(axis) && !keepdims && givenOut === undefined;
  return {
    a,
    axes,
    shape,
    count,
    mask: toMask(options.where, a.shape),
    out: toOut(givenOut, shape),
    givenOut,
    lone,
    grouping: undefined,
  };
}

/** The input's shape with each reduced axis as length 1. */
export function keptShape({ a, axes }: Pick<Reducing, 'a' | 'axes'>): number[] {
  return a.shape.map((length, axis) => (axes.includes(axis) ? 1 : length));
}

/** With `out` and no `dtype`, work is done in a dtype that holds both the input and `out`. */
export function workBeside(dtype: DTypeInfo, out: DTypeInfo): DTypeInfo {
  const promoted = promote(dtype, out);
  // NumPy takes uint64 beside a signed integer through float64, which would lose digits.
  if (promoted !== FLOAT64 || !isInteger(dtype) || !isInteger(out)) return promoted;
  return dtype.kind === Kind.Unsigned ? UINT64 : INT64;
}

/** Runs the reduction into `target`. False if some lane has no result. */
export function foldInto(target: View, call: Reducing, job: engine.FoldWork): boolean {
  const { a, axes, mask, grouping } = call;
  if (grouping) return foldAllInto(call, [target, job]);
  return (
    (a.memory.pending !== undefined && reduceDeferred(target, a, job, axes, mask)) ||
    engine.reduce(job, target, a, axes, mask)
  );
}

/** Several reductions. By key, they share one pass. */
export function foldAllInto(call: Reducing, ...wanted: (readonly [View, engine.FoldWork])[]): boolean {
  if (!call.grouping) return wanted.map(([target, job]) => foldInto(target, call, job)).every(Boolean);
  const jobs = wanted.map(([target, job]) => {
    checkMinCount(call.grouping, job.work);
    return toFoldJob(target, call.a, call.mask, job);
  });
  return jobs.every((job) => job !== undefined) && runFolds(call, ...jobs);
}

/** The call with NaN and NaT masked out. */
export function withoutMissing(call: Reducing, gaps = missingIn(call.a)): Reducing {
  if (!gaps) return call;
  return {
    ...call,
    mask: call.mask ? mapped('less', BOOL, gaps, call.mask) : mapped('logicalNot', BOOL, gaps),
  };
}

export function emptyError({ a }: Reducing, remedy = ''): ValueError {
  return new ValueError(
    expected('a', `at least one element to choose from${remedy}`, `shape ${formatShape(a.shape)}`),
  );
}

/** For a result that has no NaN to show an empty lane, group or window. */
export function checkNoneEmpty(call: Reducing, remedy = ''): void {
  const { a, mask, grouping } = call;
  if (!grouping && call.count === 0) throw emptyError(call, remedy);
  if (!mask && (!grouping || (grouping.window && grouping.window.after >= 0))) return;
  const counts = allocate(call.shape, INT64);
  runFolds(call, { kernel: 'count', work: FLOAT64, out: counts, a: standInFor(a), mask });
  if (countTrue(counts) === counts.size) return;
  if (grouping) throw emptyEntryError(grouping, mapped('equal', INT64, counts, 0), remedy);
  throw new ValueError(`where: it leaves no element to choose from${remedy}`);
}

/** Where a result of `dtype` should be computed: straight into `out` if the engine can write it. */
export function targetOf(call: Reducing, dtype: DTypeInfo): View {
  const { out } = call;
  return out && out.dtype.kind < Kind.Object && !call.grouping && !canBeInvalid(dtype, out.dtype)
    ? out
    : allocate(call.shape, dtype);
}

export function toResult(call: Reducing, result: View): unknown {
  return call.lone ? readElement(result, result.offset) : toArrayResult(result, call.out, call.givenOut);
}

export function toInitial(value: unknown, work: DTypeInfo): View | undefined {
  if (value === undefined) return undefined;
  const initial = toView(value, 'initial', work);
  if (initial.shape.length > 0)
    throw new ValueError(expected('initial', 'a scalar', `shape ${formatShape(initial.shape)}`));
  return asDType(initial, work);
}
