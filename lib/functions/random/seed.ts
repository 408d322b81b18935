import type { ArrayInput } from '../../../types/arrays.js';
import { isList } from '../../args/axes.js';
import { toNumericView } from '../../args/operands.js';
import { describe, expected, ValueError } from '../../base/errors.js';
import { castExactly } from '../../compute/indexing/indices.js';
import { forgetSeed, reseed } from '../../compute/random/random.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { flatRun } from '../../memory/copying.js';
import { UINT32 } from '../../view/dtypes.js';

function restart(value: unknown): void {
  if (value === undefined || value === null) {
    forgetSeed();
    return;
  }
  const given = toNumericView(value, 'seed');
  const key = given.size > 0 && given.shape.length <= 1 ? castExactly(given, UINT32) : undefined;
  if (!key)
    throw new ValueError(
      expected('seed', 'a whole number from 0 to 2^32 - 1, or a list of them', describe(value)),
    );
  reseed(flatRun(key), given.shape.length === 1 && (isList(value) || given.size > 1));
}

/**
 * Restarts the stream of random numbers. The same seed gives the same numbers as in NumPy's legacy
 * generator. Each worker thread has a stream of its own. It is not for secrets.
 *
 * @param [seed] A whole number from 0 to 2^32 - 1, or a list of them. Without one, the system gives it.
 * @returns Nothing.
 * @throws {ValueError} If the seed is out of range.
 * @example
 * np.random.seed(42);
 * np.random.randint(0, 10, 4); // => [6n, 3n, 7n, 4n]
 * @see numpy.random.seed
 */
export const seed: (seed?: number | bigint | ArrayInput | null) => void = defineUndispatched(
  { name: 'random.seed', args: [], optional: 1 },
  restart,
);
