import type { DrawsWithLengths } from '../../../types/random.js';
import { drawWithLengths } from '../../compute/random/draws.js';
import { sharedState } from '../../compute/random/random.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { MAX_DIMS } from '../../view/view.js';
import * as engine from '../../addon/engine.js';

/**
 * Uniform values from 0 up to but not including 1.
 *
 * @param [...lengths] The length of each axis, or a list of them.
 * @returns A float64 array, or a number if there are no lengths.
 * @throws {ValueError} If a length is negative.
 * @example
 * np.random.rand(2, 3).shape; // => [2, 3]
 * @see numpy.random.rand
 */
export const rand: DrawsWithLengths = defineUndispatched(
  { name: 'random.rand', args: [], optional: MAX_DIMS },
  (...lengths: unknown[]) => drawWithLengths(sharedState(), lengths, engine.fillUniform),
);
