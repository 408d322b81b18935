// Each group's counts of buckets, and its exact ends. native/folds/sketch.h describes the cells.

import { runRoutine } from '../addon/routines.js';
import { toNumber } from '../args/options.js';
import { describe, expected, ValueError } from '../base/errors.js';
import { scatterInto } from '../compute/indexing/scatter.js';
import { takeAlong } from '../compute/indexing/take.js';
import { foldAll } from '../compute/numeric/fold-all.js';
import { stableOrder } from '../compute/ordering/sorting.js';
import { allocate, allocateZeros, scalarView } from '../memory/allocate.js';
import { flatRun } from '../memory/copying.js';
import { dispose } from '../memory/disposal.js';
import { mapped } from '../memory/mapping.js';
import { FLOAT64, INT64 } from '../view/dtypes.js';
import { sliceAxis } from '../view/reshaping.js';
import type { View } from '../view/view.js';
import { CellCounts, inOrder, type Counted } from './cell-counts.js';
import { damaged } from './saved.js';
import { accumulate, States, type Grouped } from './states.js';

const GROUP_BITS = 26;
const LEAST_ERROR = 1e-4;

export function toRelativeError(given: unknown): number {
  const error = toNumber(given ?? 0.01, 'relativeError');
  if (error >= LEAST_ERROR && error < 1) return error;
  throw new ValueError(expected('relativeError', `a share from ${LEAST_ERROR} up to 1`, describe(error)));
}

/** All that a sketch holds. The ends are float64. */
export interface SketchContent extends Counted {
  readonly min: View;
  readonly max: View;
}

function groupsOf(cells: View): View {
  return mapped('rightShift', INT64, mapped('add', INT64, cells, 2 ** (GROUP_BITS - 1)), GROUP_BITS);
}

/** The same buckets, where each group has the number at its place. */
function renumbered(cells: View, numbers: View): View {
  const groups = groupsOf(cells);
  const moves = mapped('subtract', INT64, takeAlong(numbers, groups), groups);
  return mapped('add', INT64, cells, mapped('multiply', INT64, moves, 2 ** GROUP_BITS));
}

/** The same, with each group moved to its rank. */
export function inOrderOf({ cells, counts, min, max }: SketchContent, ranks: View): SketchContent {
  const order = stableOrder(ranks);
  return {
    ...inOrder({ cells: renumbered(cells, ranks), counts }),
    min: takeAlong(min, order),
    max: takeAlong(max, order),
  };
}

/** How many values each group has had that are not NaN. */
export function sizesOf({ cells, counts, min }: SketchContent): View {
  const sizes = allocateZeros([min.size], INT64);
  scatterInto(sizes, [groupsOf(cells)], counts, 'add');
  return sizes;
}

export function checkContent({ cells, counts, min, max }: SketchContent, groups: number): void {
  const has = (array: View, size: number): boolean => array.shape.length === 1 && array.size === size;
  const owners = groupsOf(cells);
  const [lowest, highest, fewest] =
    cells.size === 0 || !has(counts, cells.size)
      ? [0, -1, 1]
      : [foldAll('min', owners), foldAll('max', owners), foldAll('min', counts)].map(Number);
  if (!has(cells, counts.size) || !has(counts, cells.size) || !has(min, groups) || !has(max, groups))
    throw damaged('its arrays differ in length');
  if (lowest < 0 || highest >= groups || fewest < 1) throw damaged('a count is out of range');
}

export class Sketch {
  private readonly bits: number;
  private readonly counts = new CellCounts();
  private readonly ends: readonly [States, States];

  constructor(relativeError: number, skipsNan: boolean) {
    this.bits = Math.max(0, Math.ceil(Math.log2(1 / relativeError)) - 1);
    this.ends = [
      new States({ kernel: 'min', work: FLOAT64, skipsNan }),
      new States({ kernel: 'max', work: FLOAT64, skipsNan }),
    ];
  }

  add(given: View, rows: Grouped): void {
    const a = flatRun(given, FLOAT64);
    const room = allocate([a.size], INT64);
    this.counts.add(sliceAxis(room, 0, 0, runRoutine('findCells', this.bits, room, a, rows.codes)));
    dispose(room);
    accumulate(
      this.ends.map((end) => [end, { a }]),
      rows,
    );
  }

  /** `places` has the number here of each of its groups. */
  merge({ cells, counts, min, max }: SketchContent, places: Grouped): void {
    this.counts.merge({ cells: places.codes ? renumbered(cells, places.codes) : cells, counts });
    accumulate(
      this.ends.map((end, i) => [end, { a: i === 0 ? min : max }]),
      places,
    );
  }

  content(groups: number): SketchContent {
    const [min, max] = this.ends.map((end, i) => {
      // Unless NaN is skipped, it cannot also stand for no values.
      const worst = end.settings.skipsNan
        ? undefined
        : scalarView(i === 0 ? Infinity : -Infinity, FLOAT64, 'initial');
      return end.finish(groups, end.settings, worst)[0];
    });
    return { ...this.counts.all(), min, max };
  }

  quantileOf({ cells, counts, min, max }: SketchContent, fraction: number): View {
    const out = allocate([min.size], FLOAT64);
    runRoutine(
      'quantileOfCells',
      this.bits,
      fraction,
      out,
      ...[cells, counts, min, max].map((each) => flatRun(each)),
    );
    return out;
  }

  close(): void {
    for (const part of [this.counts, ...this.ends]) part.close();
  }
}
