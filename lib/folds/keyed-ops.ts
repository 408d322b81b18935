// NumPy's own reductions have kernels of their own along axes. By key and over windows they are native folds.

import type { ReduceOp } from '../../types/addon.js';
import type * as engine from '../addon/engine.js';
import { castExactly } from '../compute/indexing/indices.js';
import { scalarView } from '../memory/allocate.js';
import { asDType } from '../memory/copying.js';
import { mapped } from '../memory/mapping.js';
import { BOOL, canCast, FLOAT64, INT64, Kind, UINT64, type DTypeInfo } from '../view/dtypes.js';
import { broadcastView } from '../view/reshaping.js';
import type { View } from '../view/view.js';
import type { FoldJob } from './drivers.js';

interface KeyedForm {
  readonly kernel: string;
  readonly skipsNan?: boolean;
  /** Its result is no value, so the elements are not cast to the result's dtype. */
  readonly reads?: (a: View) => View;
  /** Whether on bools it is `any`, and not `all`. */
  readonly isAny?: boolean;
  /** What a NaN that is skipped becomes on its way to an integer. */
  readonly neutral?: number;
  readonly isChecked?: boolean;
}

const asTheyAre = (a: View): View => a;

const FORMS: Record<ReduceOp, KeyedForm> = {
  sum: { kernel: 'sum', isAny: true },
  checkedSum: { kernel: 'checkedSum', isChecked: true },
  exactSum: { kernel: 'exactSum' },
  prod: { kernel: 'prod', neutral: 1 },
  min: { kernel: 'min' },
  max: { kernel: 'max', isAny: true },
  nanmin: { kernel: 'min', skipsNan: true },
  nanmax: { kernel: 'max', skipsNan: true, isAny: true },
  all: { kernel: 'min' },
  any: { kernel: 'max', isAny: true },
  argmin: { kernel: 'argmin', reads: asTheyAre },
  argmax: { kernel: 'argmax', reads: asTheyAre },
  nanargmin: { kernel: 'argmin', reads: asTheyAre, skipsNan: true },
  nanargmax: { kernel: 'argmax', reads: asTheyAre, skipsNan: true },
  countNonzero: { kernel: 'sum', reads: (a) => asDType(a, BOOL) },
  countNumbers: {
    kernel: 'count',
    reads: (a) => (a.dtype.kind === Kind.Float ? a : standInFor(a)),
    skipsNan: true,
  },
};

/** For a fold that looks at no value: an array of this shape that takes no memory to read. */
export function standInFor({ shape }: Pick<View, 'shape'>): View {
  return broadcastView(scalarView(0, FLOAT64, 'a'), shape, 'a');
}

/** Terms that the addon's widening to 64 bits gives the values of a cast to `work`. Undefined if a checked one does not fit. */
export function toTerms(a: View, work: DTypeInfo, isChecked: boolean): View | undefined {
  if (canCast(a.dtype, work, 'safe')) return a;
  if (!isChecked) return asDType(a, work);
  return castExactly(
    a.dtype.kind === Kind.Float ? mapped('trunc', FLOAT64, a) : a,
    work === UINT64 ? UINT64 : INT64,
  );
}

/** Undefined if a checked term does not fit. */
export function toFoldJob(
  out: View,
  a: View,
  mask: View | undefined,
  job: engine.FoldWork,
): FoldJob | undefined {
  const { work, initial } = job;
  const form = FORMS[job.op];
  const { kernel, reads, isAny = false } = form;
  const skipsNan = (job.skipsNan === true || form.skipsNan === true) && a.dtype.kind === Kind.Float;
  if (reads) {
    const terms = reads(a);
    return { kernel, work: terms.dtype, skipsNan, out, a: terms, mask };
  }
  const numbers =
    skipsNan && work.kind !== Kind.Float ? mapped('replaceNan', a.dtype, a, form.neutral ?? 0) : a;
  const terms = toTerms(numbers, work, form.isChecked ?? false);
  if (!terms) return undefined;
  if (work !== BOOL) return { kernel, work, skipsNan, initial, out, a: terms, mask };
  const start = initial ?? scalarView(!isAny, BOOL, 'initial');
  return { kernel: isAny ? 'max' : 'min', work, initial: start, out, a: terms, mask };
}
