import type { ArrayInput } from '../../../types/arrays.js';
import type { FloatDType } from '../../../types/dtypes.js';
import type { StatisticCalls } from '../../../types/functions.js';
import type { Optional } from '../../../types/options.js';
import type { Heavy } from '../../../types/protocol.js';
import { either, type Options } from '../../args/options.js';
import { covarianceOf, toMatrixResult, toObservations } from '../../compute/numeric/covariance.js';
import { define } from '../../dispatch/define.js';
import { mapped } from '../../memory/mapping.js';
import { FLOAT64 } from '../../view/dtypes.js';
import { withNewAxis } from '../../view/reshaping.js';

type CorrcoefOptions = Optional<{
  y: ArrayInput;
  /** Whether each row is a variable. Give false for a table whose columns are. Default: true. */
  rowvar: boolean;
  /** The result's dtype. Default: float64. */
  dtype: FloatDType;
}>;

/**
 * Pearson's correlation of each pair of variables.
 *
 * @param m One variable, or a matrix of them.
 * @param [y] More variables, laid out in the same way.
 * @param options.y The same as the argument. Default: none.
 * @returns A square array, or a 0-d one for one variable.
 * @throws {ValueError} If the shapes do not agree.
 * @example
 * np.corrcoef([1, 2, 3], [6, 4, 2]); // => [[1, -1], [-1, 1]]
 * @see numpy.corrcoef
 */
export const corrcoef: Heavy<
  'corrcoef',
  StatisticCalls<'now', CorrcoefOptions>,
  StatisticCalls<'later', CorrcoefOptions>
> = define(
  {
    name: 'corrcoef',
    args: ['m', 'y'],
    omissible: 1,
    options: ['y', 'rowvar', 'dtype'],
    relevant: ['m', 'y'],
    probes: ({ matrix }) => [[matrix], [matrix, { rowvar: false }]],
  },
  (m: unknown, y: unknown, options: Options) => {
    const covariances = covarianceOf(toObservations(m, either(y, options, 'y'), options), options);
    const [count] = covariances.shape;
    const spreads = mapped('sqrt', FLOAT64, covariances.with([count], [count + 1]));
    const ratios = mapped(
      'divide',
      FLOAT64,
      mapped('divide', FLOAT64, covariances, withNewAxis(spreads, 1)),
      spreads,
    );
    return toMatrixResult(mapped('clip', FLOAT64, ratios, -1, 1), options);
  },
);
