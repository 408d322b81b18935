import { toNumber, type Options } from '../../args/options.js';
import { callByName, countTermsOfAny } from '../../dispatch/derivation.js';
import { defineSpread } from '../../families/reductions.js';

function fromMean(a: unknown, { out, ddof, correction, mean, ...options }: Options): unknown {
  const deviations = callByName('subtract', a, mean ?? callByName('mean', a, { ...options, keepdims: true }));
  const left = callByName('subtract', countTermsOfAny(a, options), toNumber(ddof ?? correction ?? 0, 'ddof'));
  const squares = callByName('sum', callByName('multiply', deviations, deviations), options);
  return callByName('divide', squares, callByName('maximum', left, 0), { out });
}

/**
 * The variance: the squared distances from the mean, summed and divided by n - `ddof`. It takes two passes
 * in float64, so a large mean costs no accuracy.
 *
 * @param a The array.
 * @returns It is float32 for float32, and otherwise float64. A JS scalar if there is no `axis`, `keepdims`
 * or `out`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If both `ddof` and `correction` are given.
 * @example
 * np.var([1, 3]); // => 1
 * np.var([1, 3], { ddof: 1 }); // => 2
 * @see numpy.var
 */
const variance = defineSpread(
  'var',
  { takesRoot: false },
  {
    needs: ['mean', 'sum', 'subtract', 'multiply', 'divide'],
    run: fromMean,
  },
);

export { variance as var };
