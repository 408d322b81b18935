// Covariances, from deviations that are made a block at a time.

import * as engine from '../../addon/engine.js';
import { wrap } from '../../args/brand.js';
import { checkNumeric, toNumericView } from '../../args/operands.js';
import { optionalDType, toFlag, toNumber, type Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { asDType, copyInto, reshaped } from '../../memory/copying.js';
import { folded, mapped } from '../../memory/mapping.js';
import type { NDArray } from '../../../types/classes.js';
import { FLOAT64 } from '../../view/dtypes.js';
import { padAxes, reverseAxes, sliceAxis, withNewAxis } from '../../view/reshaping.js';
import { isFortran, NO_AXES, sameShape, type View } from '../../view/view.js';
import { toIndices } from '../indexing/indices.js';
import { joinAlong } from '../indexing/join.js';
import { matrixProduct } from './products.js';
import { foldAll } from './fold-all.js';

/** A block stays in cache from its subtraction to its product. */
const BLOCK_ELEMENTS = 2 ** 18;

/** A row for each observation. */
export function toObservations(m: unknown, y: unknown, options: Options): View {
  const rowvar = toFlag(options.rowvar, 'rowvar', true);
  const parts = (y === undefined ? [m] : [m, y]).map((value, i) => {
    const view = toNumericView(value, 'my'[i]);
    if (view.shape.length > 2)
      throw new ValueError(expected('my'[i], 'one or two axes', `shape ${formatShape(view.shape)}`));
    return rowvar || view.shape.length < 2 || (i === 1 && view.shape[0] === 1)
      ? reverseAxes(padAxes(view, 2))
      : view;
  });
  return parts.length === 1
    ? parts[0]
    : joinAlong(
        parts.map((part) => asDType(part, FLOAT64)),
        1,
      );
}

function toObservationWeights(value: unknown, count: number, argument: string): View | undefined {
  if (value === undefined) return undefined;
  const weights = asDType(toNumericView(value, argument), FLOAT64);
  if (!sameShape(weights.shape, [count]))
    throw new ValueError(expected(argument, `shape [${count}]`, formatShape(weights.shape)));
  if (argument === 'fweights') toIndices(weights, argument);
  if (count > 0 && (foldAll('nanmin', weights) as number) < 0)
    throw new ValueError(expected(argument, 'values of 0 or more', 'a negative one'));
  return withNewAxis(weights, 1);
}

export function covarianceOf(rows: View, options: Options): View {
  const [count, variables] = rows.shape;
  const ddof = toNumber(options.ddof ?? (toFlag(options.bias, 'bias') ? 0 : 1), 'ddof');
  const [frequencies, importances] = ['fweights', 'aweights'].map((name) =>
    toObservationWeights(options[name], count, name),
  );
  const weights =
    frequencies && importances
      ? mapped('multiply', FLOAT64, frequencies, importances)
      : (frequencies ?? importances);
  const total = weights ? (foldAll('sum', weights) as number) : count;
  const sums = weights
    ? matrixProduct(reverseAxes(weights), rows, FLOAT64)
    : folded('sum', FLOAT64, rows, [0]);
  const means = mapped('divide', FLOAT64, sums, total);
  const lost =
    weights && importances
      ? (ddof * (foldAll('sum', mapped('multiply', FLOAT64, weights, importances)) as number)) / total
      : ddof;

  const step = Math.max(1024, Math.floor(BLOCK_ELEMENTS / variables));
  const block = allocate([Math.min(step, count), variables], FLOAT64, isFortran(rows));
  // Written out once, the means pair off with a block's elements as one long run.
  const centres = copyInto(allocate(block.shape, FLOAT64, isFortran(rows)), means);
  const products = allocateZeros([variables, variables], FLOAT64);
  for (let start = 0; start < count; start += step) {
    const length = Math.min(step, count - start);
    const deviations = engine.map('subtract', FLOAT64, sliceAxis(block, 0, 0, length), [
      sliceAxis(rows, 0, start, length),
      sliceAxis(centres, 0, 0, length),
    ]);
    const weighted = weights
      ? mapped('multiply', FLOAT64, deviations, sliceAxis(weights, 0, start, length))
      : deviations;
    engine.map('add', FLOAT64, products, [
      products,
      matrixProduct(reverseAxes(weighted), deviations, FLOAT64),
    ]);
  }
  return mapped('divide', FLOAT64, products, Math.max(total - lost, 0));
}

/** One variable gives a 0-d array, as in NumPy. */
export function toMatrixResult(matrix: View, { dtype }: Options): NDArray {
  return wrap(
    asDType(
      matrix.size === 1 ? reshaped(matrix, NO_AXES) : matrix,
      checkNumeric(optionalDType(dtype) ?? FLOAT64, 'dtype'),
    ),
  );
}
