// A reduction's fold, run by key or over windows.

import * as engine from '../addon/engine.js';
import type { KeyedOp } from '../../types/addon.js';
import { addon } from '../addon/binary.js';
import { runRoutine } from '../addon/routines.js';
import { scalarView } from '../memory/allocate.js';
import { asDType } from '../memory/copying.js';
import { mapped } from '../memory/mapping.js';
import { BOOL, canCast, FLOAT64, INT64, Kind, UINT64, type DTypeInfo } from '../view/dtypes.js';
import type { View } from '../view/view.js';
import { checkMinCount, isComplete, keyArguments, windowArguments, type Grouping } from './grouping.js';
import { castExactly } from './indices.js';

export interface KeyedWork extends Omit<engine.FoldWork, 'op' | 'center'> {
  readonly op: KeyedOp;
  readonly ddof?: number;
}

export function runKeyed(
  target: View,
  a: View,
  mask: View | undefined,
  grouping: Grouping,
  job: KeyedWork,
): boolean {
  const fold = [
    addon.keyedOps[job.op],
    job.work.code,
    job.skipsNan ?? false,
    job.ddof ?? 0,
    mask,
    job.initial,
  ];
  const { window } = grouping;
  const outcome = window
    ? runRoutine('foldWindows', ...fold, ...keyArguments(grouping), ...windowArguments(window), target, a)
    : runRoutine('foldByKey', ...fold, ...keyArguments(grouping), target, a);
  return isComplete(outcome, grouping);
}

export function bothMasks(a: View | undefined, b: View): View {
  return a ? mapped('logicalAnd', BOOL, a, b) : b;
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

export function foldGrouped(
  target: View,
  a: View,
  mask: View | undefined,
  grouping: Grouping,
  job: engine.FoldWork,
): boolean {
  const { op, work, initial } = job;
  checkMinCount(grouping, work);
  const run = (terms: View, keyed: KeyedWork, into = target): boolean =>
    runKeyed(into, terms, mask, grouping, keyed);
  if (op === 'countNonzero' || op === 'countNumbers')
    return run(op === 'countNumbers' ? mapped('equal', a.dtype, a, a) : asDType(a, BOOL), {
      op: 'sum',
      work: INT64,
    });

  const plain = op.replace('nan', '') as KeyedOp | 'any' | 'all';
  const skipsNan = (job.skipsNan === true || plain !== op) && a.dtype.kind === Kind.Float;
  if (plain === 'argmin' || plain === 'argmax') return run(a, { op: plain, work: a.dtype, skipsNan });
  // NaN has to go before a cast to an integer.
  const numbers =
    skipsNan && work.kind !== Kind.Float ? mapped('replaceNan', a.dtype, a, Number(plain === 'prod')) : a;
  const terms = toTerms(numbers, work, plain === 'checkedSum');
  if (!terms) return false;
  if (work !== BOOL && plain !== 'any' && plain !== 'all')
    return run(terms, { op: plain, work, skipsNan, initial });
  const isAny = plain === 'any' || plain === 'sum' || plain === 'max';
  return run(terms, {
    op: isAny ? 'max' : 'min',
    work,
    initial: initial ?? scalarView(!isAny, BOOL, 'initial'),
  });
}
