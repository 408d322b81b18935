// A fold's lasting state for each group, as native/folds/lasting.h has it. Groups may be added at any time.

import { addon } from '../addon/binary.js';
import { runRoutine, type Argument } from '../addon/routines.js';
import { foldDeferred, settled } from '../compute/elementwise/deferred.js';
import { kernelOf, type FoldSettings, type Kernel } from '../folds/drivers.js';
import { statesOf } from '../folds/states.js';
import { allocate } from '../memory/allocate.js';
import { withLongLivedResults } from '../memory/collecting.js';
import { asDType, copyInto, copyOf, reshaped } from '../memory/copying.js';
import { dispose } from '../memory/disposal.js';
import { mapped } from '../memory/mapping.js';
import { INT64, UINT64 } from '../view/dtypes.js';
import { sliceAxis } from '../view/reshaping.js';
import { sliceView } from '../view/slicing.js';
import type { View } from '../view/view.js';

/** Rows, and the group of each. */
export interface Grouped {
  /** Packed int32, where -1 leaves a row out. Without them all rows are the one group's. */
  readonly codes: View | undefined;
  readonly groups: number;
  /** How many rows have come before. */
  readonly firstRow: number;
}

export interface Terms {
  readonly a: View;
  readonly second?: View | undefined;
  readonly mask?: View | undefined;
}

export class States {
  readonly kernel: Kernel;
  private room: View;
  private count = 0;

  constructor(readonly settings: FoldSettings) {
    this.kernel = kernelOf(settings);
    this.room = allocate([0, this.kernel.lastingWords], UINT64);
  }

  /** The words of so many groups' states. */
  of(groups: number): View {
    const { room, count, kernel } = this;
    if (groups > room.shape[0]) {
      // Pages cost nothing until they are used, and each move costs new ones.
      const rows = Math.max(groups, (room.size < 2 ** 22 ? 4 : 2) * count);
      this.room = withLongLivedResults(() => allocate([rows, kernel.lastingWords], UINT64));
      copyInto(sliceAxis(this.room, 0, 0, count), sliceAxis(room, 0, 0, count));
      dispose(room);
    }
    if (groups > count) {
      // With some to spare, threads can wait for new pages together.
      this.count = Math.min(this.room.shape[0], Math.max(groups, count + Math.floor(count / 6)));
      runRoutine('startStates', kernel.number, true, sliceAxis(this.room, 0, count, this.count - count));
    }
    return sliceAxis(this.room, 0, 0, groups);
  }

  /** `words` are the states of the groups in `codes`, whose rows come after `firstRow` others. */
  merge(words: View, { codes, groups, firstRow }: Grouped): void {
    const others = copyOf(words);
    if (this.kernel.givesRows) {
      const place = sliceView(others, [':', -1]);
      const rows = asDType(place, INT64);
      const moved = mapped('add', INT64, rows, firstRow);
      copyInto(place, mapped('select', INT64, mapped('less', INT64, rows, 0), rows, moved));
    }
    runRoutine('mergeStates', this.kernel.number, true, this.of(groups), others, codes);
    dispose(others);
  }

  /** Adds rows whose columns are a group each. It is quicker, but the last bits then depend on where batches are cut. */
  addColumns(a: View): void {
    const plain = statesOf(this.settings, a, { axes: [0], grouping: undefined });
    runRoutine(
      'absorbStates',
      this.kernel.number,
      this.of(a.shape[1]),
      reshaped(plain, [a.shape[1], this.kernel.words]),
    );
  }

  /** The results in the kernel's own dtype, and whether every group has one. Folds that share a state finish it their own way. */
  finish(groups: number, settings = this.settings, initial?: View): [results: View, isComplete: boolean] {
    const { work, skipsNan = false, option = 0 } = settings;
    const { number, result } = kernelOf(settings);
    const [states, results] = [this.of(groups), allocate([groups], result)];
    return [
      results,
      runRoutine('finishStates', number, true, work.code, skipsNan, option, results, states, initial) > 0,
    ];
  }

  close(): void {
    dispose(this.room);
  }
}

export type Addition = readonly [States, Terms];

/** So many fit a message. */
const MOST_JOBS = 24;

function jobOf([states, { a, second, mask }]: Addition, groups: number, values = a): Argument[] {
  const { work, skipsNan = false } = states.settings;
  return [
    states.kernel.number,
    work.code,
    skipsNan,
    0,
    true,
    states.of(groups),
    values,
    second,
    mask,
    undefined,
  ];
}

/** False unless its values were put off, and have now been folded without being stored. */
function addChain(addition: Addition, { codes, groups, firstRow }: Grouped): boolean {
  const [states, { a }] = addition;
  let hasRun = false as boolean;
  const isPlain = foldDeferred(a, (...args) => ((hasRun = true), addon.accumulateChain(...args)), [
    ...jobOf(addition, groups, states.of(groups)),
    codes,
    firstRow,
  ]);
  // Working it out gives the warning that a step has wrapped.
  if (hasRun && !isPlain) settled(a);
  return hasRun;
}

/** With `fuses`, a step of a chain may throw when some rows have been added. */
export function accumulate(additions: readonly Addition[], rows: Grouped, fuses = false): void {
  const uses = additions.flatMap(([, { a, second, mask }]) => [a, second, mask]);
  const isAlone = (a: View): boolean => uses.indexOf(a) === uses.lastIndexOf(a);
  const left = additions.filter((each) => !(fuses && isAlone(each[1].a) && addChain(each, rows)));
  for (let first = 0; first < left.length; first += MOST_JOBS) {
    const jobs = left.slice(first, first + MOST_JOBS);
    runRoutine(
      'accumulate',
      jobs.length,
      ...jobs.flatMap((each) => jobOf(each, rows.groups)),
      rows.codes,
      rows.firstRow,
    );
  }
}
