import type { ArrayInput, NumberInput } from '../../../types/arrays.js';
import type { FloatDType } from '../../../types/dtypes.js';
import type { StatisticCalls } from '../../../types/functions.js';
import type { Optional } from '../../../types/options.js';
import type { Heavy } from '../../../types/protocol.js';
import { either, type Options } from '../../args/options.js';
import { covarianceOf, toMatrixResult, toObservations } from '../../compute/numeric/covariance.js';
import { define } from '../../dispatch/define.js';

type CovOptions = Optional<{
  y: ArrayInput;
  /** Whether each row is a variable. Give false for a table whose columns are. Default: true. */
  rowvar: boolean;
  /** The result's dtype. Default: float64. */
  dtype: FloatDType;
  /** Divides by n rather than n - 1. Default: false. */
  bias: boolean;
  /** What is taken from n in the divisor. It outranks `bias`. Default: 1. */
  ddof: NumberInput;
  /** How many times each observation was made. Default: once. */
  fweights: ArrayInput;
  /** The importance of each observation. Default: all equal. */
  aweights: ArrayInput;
}>;

/**
 * The covariance of each pair of variables.
 *
 * @param m One variable, or a matrix of them.
 * @param [y] More variables, laid out in the same way.
 * @param options.y The same as the argument. Default: none.
 * @returns A square array, or a 0-d one for one variable.
 * @throws {ValueError} If the shapes do not agree.
 * @example
 * np.cov([[1, 2, 3], [6, 4, 2]]); // => [[1, -2], [-2, 4]]
 * @see numpy.cov
 */
export const cov: Heavy<
  'cov',
  StatisticCalls<'now', CovOptions>,
  StatisticCalls<'later', CovOptions>
> = define(
  {
    name: 'cov',
    args: ['m', 'y'],
    omissible: 1,
    options: ['y', 'rowvar', 'dtype', 'bias', 'ddof', 'fweights', 'aweights'],
    relevant: ['m', 'y'],
    probes: ({ matrix }) => [[matrix], [matrix, { rowvar: false }]],
  },
  (m: unknown, y: unknown, options: Options) => {
    const covariances = covarianceOf(toObservations(m, either(y, options, 'y'), options), options);
    return toMatrixResult(covariances, options);
  },
);
