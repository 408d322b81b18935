import type { DrawsWithLengths } from '../../../types/random.js';
import * as engine from '../../addon/engine.js';
import { drawWithLengths } from '../../compute/random/draws.js';
import { sharedState } from '../../compute/random/random.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { MAX_DIMS } from '../../view/view.js';

/**
 * Values from the standard normal distribution.
 *
 * @param [...lengths] The length of each axis, or a list of them.
 * @returns A float64 array, or a number if there are no lengths.
 * @example
 * np.random.randn(2, 3).shape; // => [2, 3]
 * @see numpy.random.randn
 */
export const randn: DrawsWithLengths = defineUndispatched(
  { name: 'random.randn', args: [], optional: MAX_DIMS },
  (...lengths: unknown[]) => drawWithLengths(sharedState(), lengths, engine.fillNormal),
);
