// NumPy's rules for how many bins a histogram should have.

import { wrap } from '../args/brand.js';
import { NO_OPTIONS } from '../args/options.js';
import { flatRun } from '../memory/copying.js';
import { mapped } from '../memory/mapping.js';
import type { NDArray } from '../../types/classes.js';
import { FLOAT64, INT64, Kind } from '../view/dtypes.js';
import { allAxes, sliceAxis } from '../view/reshaping.js';
import type { View } from '../view/view.js';
import { truePositions } from '../compute/indexing/indices.js';
import { quantilesOf } from '../folds/quantiles.js';
import { evenlySpaced } from '../compute/numeric/ranges.js';
import { countTrue, foldAll } from '../compute/numeric/fold-all.js';
import { findPlaces, sorted } from '../compute/ordering/sorting.js';
import { takeAlong } from '../compute/indexing/take.js';

export const BIN_RULES = ['auto', 'fd', 'doane', 'scott', 'stone', 'rice', 'sturges', 'sqrt'] as const;
type BinRule = (typeof BIN_RULES)[number];

function centralMoment(values: View, power: number): number {
  const deviations = mapped('subtract', FLOAT64, values, (foldAll('sum', values) as number) / values.size);
  return (foldAll('sum', mapped('power', FLOAT64, deviations, power)) as number) / values.size;
}

/** The count that cross-validation says has the least squared error. */
function stoneCount(values: View, lowest: number, highest: number): number {
  const { size } = values;
  const inOrder = sorted(values);
  const errors = allAxes(Math.max(100, Math.floor(Math.sqrt(size)))).map((fewer) => {
    const ends = findPlaces(inOrder, evenlySpaced(lowest, highest, fewer + 2, true), false);
    ends.put(fewer + 1, BigInt(size));
    const shares = mapped(
      'divide',
      FLOAT64,
      mapped('subtract', INT64, sliceAxis(ends, 0, 1, fewer + 1), sliceAxis(ends, 0, 0, fewer + 1)),
      size,
    );
    return (2 - (size + 1) * (foldAll('sum', mapped('square', FLOAT64, shares)) as number)) * (fewer + 1);
  });
  return errors.reduce((best, error, i) => (error < errors[best] ? i : best), 0) + 1;
}

function widthBy(rule: BinRule, values: View, lowest: number, highest: number): number {
  const { size } = values;
  const spread = (foldAll('max', values) as number) - (foldAll('min', values) as number);
  const by = (other: BinRule): number => widthBy(other, values, lowest, highest);
  if (spread === 0) return 0;
  switch (rule) {
    case 'sqrt':
      return spread / Math.sqrt(size);
    case 'sturges':
      return spread / (Math.log2(size) + 1);
    case 'rice':
      return spread / (2 * size ** (1 / 3));
    case 'scott':
      return ((24 * Math.sqrt(Math.PI)) / size) ** (1 / 3) * Math.sqrt(centralMoment(values, 2));
    case 'stone':
      return spread / stoneCount(values, lowest, highest);
    case 'auto':
      return Math.min(Math.max(by('fd'), by('sqrt') / 2), by('sturges'));
    case 'fd': {
      const [lower, upper] = (
        quantilesOf(wrap(values), [0.25, 0.75], 1, false, NO_OPTIONS) as NDArray
      ).tolist() as number[];
      return 2 * (upper - lower) * size ** (-1 / 3);
    }
    case 'doane': {
      const skew = Math.abs(centralMoment(values, 3)) / centralMoment(values, 2) ** 1.5;
      return size <= 2
        ? 0
        : spread /
            (1 +
              Math.log2(size) +
              Math.log2(1 + skew / Math.sqrt((6 * (size - 2)) / ((size + 1) * (size + 3)))));
    }
  }
}

export function binsByRule(rule: BinRule, a: View, lowest: number, highest: number): number {
  const all = flatRun(a, FLOAT64);
  const inRange = mapped('equal', FLOAT64, all, mapped('clip', FLOAT64, all, lowest, highest));
  const values = countTrue(inRange) === all.size ? all : takeAlong(all, truePositions(inRange));
  const width = values.size === 0 ? 0 : widthBy(rule, values, lowest, highest);
  return width > 0
    ? Math.ceil((highest - lowest) / (a.dtype.kind === Kind.Float ? width : Math.max(width, 1)))
    : 1;
}
