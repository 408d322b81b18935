// Teaches ndfold about Coo, a class that we do not own, through `register`. Nothing here makes a
// dense array except `toDense`, which only `np.asarray` calls.

import * as np from 'ndfold';

import { Coo } from './coo.js';

declare module './coo.js' {
  interface Coo {
    readonly [np.resultTypes]?: { default: Coo; sum: Coo | number; mean: Coo | number };
  }
}

export function toSparse(value: unknown): Coo {
  if (value instanceof Coo) return value;
  const dense = np.asarray(value as np.ArrayInput, { dtype: 'float64' });
  const positions = np.flatnonzero(dense);
  const values = np.take(dense, positions).toTypedArray();
  return new Coo(
    dense.shape,
    new Map(Array.from(positions.data, (position, i) => [Number(position), values[i]])),
  );
}

function toDense(a: Coo): np.NDArray<'float64'> {
  const dense = np.zeros(a.shape);
  for (const [position, value] of a.entries) dense.data[position] = value;
  return dense;
}

/** An array of this shape that takes no memory. ndfold checks arguments and works out shapes on it. */
const ghostOf = (a: Coo): np.NDArray => np.broadcastTo(0, a.shape);
const normalise = (axis: number, a: Coo): number => (axis < 0 ? axis + a.shape.length : axis);
const isEmpty = (options: object): boolean => Object.keys(options).length === 0;

function moved(a: Coo, shape: readonly number[], move: (coordinates: number[]) => number[]): Coo {
  return Coo.of(
    shape,
    a.points().map(([coordinates, value]) => [move(coordinates), value]),
  );
}

/** Declines unless zeros stay zero. */
function scaled(
  a: unknown,
  by: unknown,
  options: object,
  apply: (value: number, by: number) => number,
): unknown {
  if (!(a instanceof Coo) || typeof by !== 'number' || apply(0, by) !== 0 || !isEmpty(options))
    return np.NotImplemented;
  return new Coo(
    a.shape,
    new Map(Array.from(a.entries, ([position, value]) => [position, apply(value, by)])),
  );
}

np.register(
  Coo,
  {
    sum(a, { axis = null, keepdims = false, ...others }) {
      if (!isEmpty(others)) return np.NotImplemented;
      np.flip(ghostOf(a), axis);
      const axes = axis === null ? a.shape.map((_, i) => i) : [axis].flat().map((i) => normalise(i, a));
      const reduce = (list: readonly number[], kept: number): number[] =>
        list.flatMap((item, i) => (axes.includes(i) ? (keepdims ? [kept] : []) : [item]));
      const totals = moved(a, reduce(a.shape, 1), (coordinates) => reduce(coordinates, 0));
      return axis === null && !keepdims ? (totals.entries.get(0) ?? 0) : totals;
    },
    reshape: (a, shape, { order }) =>
      order === 'F' ? np.NotImplemented : new Coo(np.reshape(ghostOf(a), shape).shape, a.entries),
    transpose(a, { axes }) {
      const order = axes?.map((axis) => normalise(axis, a)) ?? a.shape.map((_, i) => i).reverse();
      return moved(a, np.transpose(ghostOf(a), axes).shape, (coordinates) =>
        order.map((axis) => coordinates[axis]),
      );
    },
    concatenate(arrays, { axis = 0, ...others }) {
      if (axis === null || !isEmpty(others)) return np.NotImplemented;
      const parts = arrays.map(toSparse);
      const along = normalise(axis, parts[0]);
      np.concatenate(
        parts.map((part) => np.take(ghostOf(part), [], axis)),
        axis,
      );
      let length = 0;
      const points = parts.flatMap((part) => {
        const start = (length += part.shape[along]) - part.shape[along];
        return part
          .points()
          .map(
            ([coordinates, value]) => [coordinates.with(along, coordinates[along] + start), value] as const,
          );
      });
      return Coo.of(parts[0].shape.with(along, length), points);
    },
    multiply: (a, b, options) =>
      a instanceof Coo ? scaled(a, b, options, (x, y) => x * y) : scaled(b, a, options, (x, y) => x * y),
    divide: (a, b, options) => scaled(a, b, options, (x, y) => x / y),
    negative: (a, options) => scaled(a, -1, options, (x, y) => x * y),
  },
  { accepts: [np.NDArray], derive: true, toNDArray: toDense },
);
