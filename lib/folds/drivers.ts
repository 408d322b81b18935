// Runs the native folds of native/folds: along axes, by key, over windows, and at the end of a fused chain.

import { addon } from '../addon/binary.js';
import { runRoutine, type Argument } from '../addon/routines.js';
import { foldDeferred } from '../compute/elementwise/deferred.js';
import { FLOAT64, INT64, UINT64, widestOf, type DTypeInfo } from '../view/dtypes.js';
import { withNewAxis } from '../view/reshaping.js';
import type { View } from '../view/view.js';
import { isComplete, keyArguments, NO_KEY, windowArguments, type Grouping } from './grouping.js';

export interface Kernel {
  readonly number: number;
  readonly input: number;
  readonly result: DTypeInfo;
  /** The length of a state, in uint64. */
  readonly words: number;
  /** The same for its lasting state, which it shares with the kernel of the number `owner`. */
  readonly lastingWords: number;
  readonly owner: number;
  /** Its result is a row, which is also the last word of its state, or else negative. */
  readonly givesRows: boolean;
}

export interface FoldSettings {
  readonly kernel: string;
  /** Terms are folded in the 64-bit dtype of this kind. */
  readonly work: DTypeInfo;
  readonly skipsNan?: boolean | undefined;
  readonly option?: number | undefined;
}

export interface FoldJob extends FoldSettings {
  readonly out: View;
  readonly a: View;
  /** For a fold of pairs. It broadcasts to `a`, as the mask does. */
  readonly second?: View | undefined;
  readonly mask?: View | undefined;
  readonly initial?: View | undefined;
  /** `out` gets the states, along one more axis. */
  readonly keepsStates?: boolean;
}

/** Which elements go into each result. */
export interface Extent {
  readonly axes: readonly number[];
  readonly grouping: Grouping | undefined;
}

let kernels: Map<string, Kernel[]> | undefined;

function readKernels(): Map<string, Kernel[]> {
  const all = new Map<string, Kernel[]>();
  addon.folds.split(',').forEach((line, number) => {
    const [name, ...fields] = line.split(' ');
    const [input, code, words, lastingWords, owner, rows] = fields.map(Number);
    const result = [INT64, UINT64].find((dtype) => dtype.code === code) ?? FLOAT64;
    all.set(name, [
      ...(all.get(name) ?? []),
      { number, input, result, words, lastingWords, owner, givesRows: rows > 0 },
    ]);
  });
  return all;
}

export function kernelOf({ kernel: name, work }: FoldSettings): Kernel {
  const named = (kernels ??= readKernels()).get(name) as Kernel[];
  const { code } = widestOf(work);
  // One that wraps is listed for uint64 alone, and after that for floats.
  return named.find(({ input }) => input === code) ?? named[named.length - 1];
}

function addJob(list: Argument[], job: FoldJob, { axes }: Extent, a: View): Argument[] {
  const { work, skipsNan = false, option = 0, keepsStates = false } = job;
  let { out } = job;
  if (out.shape.length < job.a.shape.length + Number(keepsStates))
    for (const axis of axes.toSorted((i, j) => i - j)) out = withNewAxis(out, axis);
  list.push(
    kernelOf(job).number,
    work.code,
    skipsNan,
    option,
    keepsStates,
    out,
    a,
    job.second,
    job.mask,
    job.initial,
  );
  return list;
}

function addExtent(list: Argument[], { axes, grouping }: Extent): Argument[] {
  list.push(...(grouping ? keyArguments(grouping) : NO_KEY));
  if (grouping?.window) list.push(...windowArguments(grouping.window));
  else list.push(axes);
  return list;
}

/** The jobs' arrays have one shape, and share a pass unless there is a window. False if some entry has no result. */
export function runFolds(extent: Extent, ...jobs: FoldJob[]): boolean {
  const { grouping } = extent;
  const window = grouping?.window;
  if (window && jobs.length > 1) return jobs.map((job) => runFolds(extent, job)).every(Boolean);
  const { a, out } = jobs[0];
  // Windows by key put the rows in another order first, and so need them stored.
  if (a.memory.pending !== undefined && jobs.length === 1 && !(window && grouping.key)) {
    const chained = window ? addon.foldChainWindows : addon.foldChainByKey;
    if (foldDeferred(a, chained, addExtent(addJob([], jobs[0], extent, out), extent))) return true;
  }
  const list: Argument[] = window ? [] : [jobs.length];
  for (const job of jobs) addJob(list, job, extent, job.a);
  return isComplete(runRoutine(window ? 'foldWindows' : 'foldByKey', ...addExtent(list, extent)), grouping);
}
