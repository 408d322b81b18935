// The first and the last element.

import { runRoutine } from '../addon/routines.js';
import { wrap } from '../args/brand.js';
import { toFlag, type Options } from '../args/options.js';
import { expected, formatShape, ValueError } from '../base/errors.js';
import { takeAlongLanes } from '../compute/indexing/scatter.js';
import { takeAlong } from '../compute/indexing/take.js';
import { countTrue } from '../compute/numeric/fold-all.js';
import { allocate } from '../memory/allocate.js';
import { copyOf, reshaped } from '../memory/copying.js';
import { mapped, missingIn, setWhere, ticksOf } from '../memory/mapping.js';
import { BOOL, FLOAT64, INT64, isTime, Kind } from '../view/dtypes.js';
import { readElement } from '../view/elements.js';
import { replaced, sliceAxis } from '../view/reshaping.js';
import { NAT } from '../view/times.js';
import type { View } from '../view/view.js';
import { runFolds } from './drivers.js';
import { emptyEntryError, keyArguments, toGrouping, type Grouping } from './grouping.js';
import { standInFor } from './keyed-ops.js';

/** How an array shows its gaps, and what an entry with no element gets. */
export interface Gaps {
  readonly find: (a: View) => View | undefined;
  readonly filler: number | bigint | undefined;
}

function gapsOf({ dtype }: View): Gaps {
  return { find: missingIn, filler: dtype.kind < Kind.Float ? undefined : isTime(dtype) ? NAT : NaN };
}

/** The row of each entry, or -1. Without gaps, all lanes have the same. */
function rowsOfEnds(a: View, grouping: Grouping, isLast: boolean, gaps: View | undefined): View {
  const { axis, key } = grouping;
  const entries = key?.count ?? 1;
  if (!gaps) {
    const rows = allocate([entries], INT64);
    runRoutine('findEnds', isLast, ...keyArguments(grouping), rows);
    return reshaped(
      rows,
      a.shape.map((_, i) => (i === axis ? entries : 1)),
    );
  }
  const out = allocate(replaced(a.shape, axis, entries), INT64);
  const mask = mapped('logicalNot', BOOL, gaps);
  runFolds(
    { axes: [axis], grouping },
    { kernel: isLast ? 'lastRow' : 'firstRow', work: FLOAT64, out, a: standInFor(a), mask },
  );
  return out;
}

function pickEnds(
  a: View,
  grouping: Grouping,
  isLast: boolean,
  gaps: View | undefined,
  { filler }: Gaps,
): View {
  const { axis, key } = grouping;
  const length = a.shape[axis];
  if (!key && !gaps) return copyOf(sliceAxis(a, axis, isLast ? length - 1 : 0, 1));
  const rows = rowsOfEnds(a, grouping, isLast, gaps);
  const isEmpty = mapped('less', INT64, rows, 0);
  const hasEmpty = countTrue(isEmpty) > 0;
  if (hasEmpty && filler === undefined) throw emptyEntryError(grouping, isEmpty);
  let ends;
  if (length === 0) ends = allocate(replaced(a.shape, axis, rows.shape[axis]), a.dtype);
  else ends = gaps ? takeAlongLanes(a, rows, axis) : takeAlong(a, reshaped(rows, [rows.size]), axis, 'clip');
  if (hasEmpty) setWhere(ticksOf(ends), isEmpty, filler as number);
  return ends;
}

export function endOf(isLast: boolean, given: View, options: Options, gaps = gapsOf(given)): unknown {
  const isLone = options.by === undefined && (options.axis ?? null) === null;
  const a = isLone ? reshaped(given, [given.size]) : given;
  const grouping = toGrouping(a, options, options.axis);
  const { axis, key } = grouping;
  if (!key && a.shape[axis] === 0)
    throw new ValueError(
      expected('a', 'at least one element to choose from', `shape ${formatShape(given.shape)}`),
    );
  const ends = pickEnds(
    a,
    grouping,
    isLast,
    toFlag(options.skipNan, 'skipNan') ? gaps.find(a) : undefined,
    gaps,
  );
  if (isLone) return readElement(ends, ends.offset);
  return wrap(key ? ends : reshaped(ends, a.shape.toSpliced(axis, 1)));
}
