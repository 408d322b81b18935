// The statistics of some rows, in a form that joins with those of others and loses no accuracy by it.

import * as np from '../index.js';

/** Each has the shape of a result. */
export interface Summary {
  /** float64, like everything here that is not said to be otherwise. */
  readonly count: np.NDArray;
  /** As `np.sum` gives it for integers. */
  readonly sum: np.NDArray;
  /** What rounding has left out of a float sum. */
  readonly lost: np.NDArray;
  /** In the data's dtype. */
  readonly min: np.NDArray;
  readonly max: np.NDArray;
  /**
   * The mean is `pivot + shift`. Near a large mean a double is too coarse for the differences between
   * the means of batches, and the variance rests on those.
   */
  readonly pivot: np.NDArray;
  readonly shift: np.NDArray;
  /** The squared distances from the mean, summed. */
  readonly squares: np.NDArray;
}

export const FIELDS = ['count', 'sum', 'lost', 'min', 'max', 'pivot', 'shift', 'squares'] as const;

export function isFloat(array: np.NDArray): boolean {
  return array.dtype.startsWith('float');
}

/** Of the rows of `batch`, of which there is at least one, or of those of each category. */
export function summarise(given: np.NDArray, skipsNan: boolean, by?: np.Categorical): Summary {
  const batch = given.dtype === 'float16' ? given.astype('float32') : given;
  const along = { axis: 0, by } as const;
  const forEachRow = (values: np.NDArray): np.NDArray => (by ? np.take(values, by.codes, 0) : values);
  const skips = skipsNan && isFloat(batch);
  const inDoubles = { ...along, dtype: 'float64' } as const;
  const total = skips ? np.nansum : np.sum;
  const roughSum = total(batch, inDoubles);
  const lost = np.zerosLike(roughSum);
  const rows = by
    ? by.counts.reshape(lost.shape.map((length, axis) => (axis === 0 ? length : 1)))
    : batch.shape[0];
  const count = np.subtract(rows, skips ? np.sum(np.isnan(batch), inDoubles) : lost);
  const divisor = np.maximum(count, 1);
  const pivot = np.divide(roughSum, divisor);

  const distances = np.subtract(batch, forEachRow(pivot), { dtype: 'float64' });
  if (skips) distances.assign(np.where(np.isnan(batch), 0, distances));
  const shift = np.divide(np.sum(distances, along), divisor);
  np.subtract(distances, forEachRow(shift), { out: distances });
  np.multiply(distances, distances, { out: distances });
  const squares = np.sum(distances, { ...along, where: skips ? np.equal(batch, batch) : true });
  distances.dispose();
  return {
    count,
    sum: isFloat(batch) ? roughSum : np.sum(batch, along),
    lost,
    min: (skips ? np.nanmin : np.min)(given, along),
    max: (skips ? np.nanmax : np.max)(given, along),
    pivot,
    shift,
    squares,
  };
}

/** The rounded sum, and exactly what the rounding left out. */
function addExactly(a: np.NDArray, b: np.NDArray): [sum: np.NDArray, lost: np.NDArray] {
  const sum = np.add(a, b);
  const ofB = np.subtract(sum, a);
  const lost = np.add(np.subtract(a, np.subtract(sum, ofB)), np.subtract(b, ofB));
  return [sum, np.where(np.isfinite(lost), lost, 0)];
}

/** Squares join by the formula of Chan, Golub and LeVeque. */
export function combine(a: Summary, b: Summary, skipsNan: boolean): Summary {
  const count = np.add(a.count, b.count);
  const [sum, lost] = isFloat(a.sum) ? addExactly(a.sum, b.sum) : [np.add(a.sum, b.sum), a.lost];
  const gap = np.add(np.subtract(b.pivot, a.pivot), np.subtract(b.shift, a.shift));
  const step = np.multiply(gap, np.divide(b.count, count));
  const between = np.multiply(np.multiply(gap, step), a.count);
  // Where one side has had nothing but NaN, the other stands as it is.
  const unlessEmpty = (field: keyof Summary, both: np.NDArray): np.NDArray =>
    np.where(np.equal(a.count, 0), b[field], np.where(np.equal(b.count, 0), a[field], both));
  return {
    count,
    sum,
    lost: np.add(np.add(a.lost, b.lost), lost),
    min: (skipsNan ? np.nanmin : np.min)(np.stack([a.min, b.min]), 0),
    max: (skipsNan ? np.nanmax : np.max)(np.stack([a.max, b.max]), 0),
    pivot: unlessEmpty('pivot', a.pivot),
    shift: unlessEmpty('shift', np.add(a.shift, step)),
    squares: unlessEmpty('squares', np.add(np.add(a.squares, b.squares), between)),
  };
}

/** Two summaries by key, whose entries belong at these places among `count` keys, as one. */
export function combineByKey(
  parts: readonly [Summary, np.NDArray][],
  count: number,
  skipsNan: boolean,
): Summary {
  const spread = (own: (typeof parts)[number], other: (typeof parts)[number]): Summary => {
    const fields = FIELDS.map((field) => {
      const all = np.zeros(own[0][field].shape.with(0, count), { dtype: own[0][field].dtype });
      // An extreme has no neutral value, so a key that one side lacks borrows the other's.
      for (const [summary, places] of field === 'min' || field === 'max' ? [other, own] : [own])
        all.assignAt(places, summary[field]);
      return [field, all];
    });
    return Object.fromEntries(fields) as Summary;
  };
  return combine(spread(parts[0], parts[1]), spread(parts[1], parts[0]), skipsNan);
}
