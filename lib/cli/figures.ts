// What a report has of one column of numbers or times. A first pass finds its range, and a second the rest.

import * as np from '../index.js';

import type { FoldEntries } from '../../types/table.js';
import { Aggregator } from '../table/aggregator.js';
import { valuesOf, type Value } from './values.js';

const QUANTILES = { p5: 0.05, p25: 0.25, median: 0.5, p75: 0.75, p95: 0.95 };
export type Figures = Record<'min' | keyof typeof QUANTILES | 'max' | 'mean', Value>;

export const RELATIVE_ERROR = 0.001;
const BINS = 12;

function finiteIn(column: np.NDArray): np.NDArray<'float64'> {
  const numbers = np.asarray(column, { dtype: 'float64' });
  return numbers.mask(numbers.isfinite());
}

export class Histogram {
  low = Infinity;
  private high = -Infinity;
  private edges: np.NDArray<'float64'> | undefined;
  private counts: np.NDArray | undefined;

  constructor(private readonly dtype: np.DType) {}

  /** In the first pass. */
  widen(column: np.NDArray): void {
    const finite = finiteIn(column);
    [this.low, this.high] = [finite.min({ initial: this.low }), finite.max({ initial: this.high })];
  }

  /** In the second. */
  count(column: np.NDArray): void {
    const finite = finiteIn(column);
    if (finite.size === 0) return;
    // Halves, so that the range of the largest floats does not overflow.
    const [low, high] = [this.low / 2, this.high / 2];
    const edges = (this.edges ??= np.unique(
      np.append(np.linspace(low, high, { num: BINS + 1 }), high).multiply(2),
    ));
    const counts = edges.size === 1 ? np.array([finite.size]) : np.histogram(finite, { bins: edges })[0];
    this.counts = np.add(counts.astype('float64'), this.counts ?? 0);
  }

  result(): { edges: Value[]; counts: number[] } {
    const { edges, counts, dtype } = this;
    if (!edges || !counts) return { edges: [], counts: [] };
    const shown = edges.size === 1 ? np.repeat(edges, 2) : edges;
    return {
      edges: valuesOf(dtype.includes('[') ? shown.astype('int64').astype(dtype) : shown),
      counts: counts.tolist() as number[],
    };
  }
}

/** The figures of a column for each group, in the order of their numbers. */
export class FiguresOf {
  private readonly aggregator: Aggregator<FoldEntries, string>;
  /** Approximate times are measured from the first, since the error is a share of the value. */
  private readonly origin: number | undefined;

  constructor(
    private readonly dtype: np.DType,
    isExact: boolean,
    { low }: Histogram,
  ) {
    this.origin = !isExact && dtype.includes('[') ? (Number.isFinite(low) ? low : 0) : undefined;
    const quantiles = Object.entries(QUANTILES).map(([name, q]) => [
      name,
      isExact
        ? ['nanquantile', 'ranked', { q }]
        : ['approxQuantile', 'ranked', { q, relativeError: RELATIVE_ERROR, skipNan: true }],
    ]);
    const folds = {
      rows: ['count'],
      known: ['count', 'x'],
      min: ['nanmin', 'x'],
      ...(Object.fromEntries(quantiles) as FoldEntries),
      max: ['nanmax', 'x'],
      mean: ['nanmean', 'x'],
    } as const;
    this.aggregator = new Aggregator({ by: 'group', folds });
  }

  update(column: np.NDArray, group: np.NDArray): void {
    const { origin } = this;
    const x = column.dtype === 'float16' ? column.astype('float32') : column;
    const ranked =
      origin !== undefined
        ? x.astype('float64').subtract(origin)
        : x.dtype === 'float32'
          ? x.astype('float64')
          : x;
    this.aggregator.update({ group, x, ranked });
  }

  result(): (Figures & { missing: number })[] {
    const { origin, dtype } = this;
    const all = this.aggregator.result() as Record<string, np.NDArray>;
    const names = ['min', ...Object.keys(QUANTILES), 'max', 'mean'];
    const lists = names.map((name) =>
      valuesOf(
        origin !== undefined && name in QUANTILES ? all[name].add(origin).rint().astype(dtype) : all[name],
      ),
    );
    return valuesOf(all.rows.subtract(all.known)).map((missing, group) => ({
      missing: missing as number,
      ...(Object.fromEntries(names.map((name, i) => [name, lists[i][group]])) as Figures),
    }));
  }
}

export const NO_FIGURES = {
  missing: 0,
  min: null,
  p5: null,
  p25: null,
  median: null,
  p75: null,
  p95: null,
  max: null,
  mean: null,
};
