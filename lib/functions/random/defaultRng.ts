import type { ArrayInput } from '../../../types/arrays.js';
import type { Generator } from '../../../types/random.js';
import { isList } from '../../args/axes.js';
import { isNDArray } from '../../args/brand.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { pcgState, systemEntropy } from '../../compute/random/random.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { generatorOf } from '../../families/random.js';

/** The 32-bit words of a whole number, lowest first. */
function wordsOf(value: unknown): number[] {
  if (typeof value !== 'bigint' && !Number.isInteger(value))
    throw typeError(expected('seed', 'a whole number, or a list of them', describe(value)));
  let rest = BigInt(value as number);
  if (rest < 0n) throw new ValueError(expected('seed', '0 or more', describe(value)));
  const words = [];
  do words.push(Number(BigInt.asUintN(32, rest)));
  while ((rest >>= 32n) > 0n);
  return words;
}

function seeded(given: unknown): unknown {
  if (given === undefined || given === null) return generatorOf(pcgState(systemEntropy()));
  const seed = isNDArray(given) ? given.tolist() : given;
  return generatorOf(pcgState(isList(seed) ? Array.from(seed).flatMap(wordsOf) : wordsOf(seed)));
}

/**
 * A generator with a stream of its own, so that one request's seed never reaches another. The same seed gives
 * the same numbers as NumPy's `default_rng` (PCG64). It is not for secrets. Its methods are `random`,
 * `uniform`, `integers`, `normal`, `standardNormal`, `exponential`, `choice`, `permutation` and `shuffle`.
 * They take NumPy's arguments and options, except `out`, and the `dtype` of `standardNormal`.
 *
 * @param [seed] A whole number of 0 or more, of any size, or a list of them. Without one, the system gives it.
 * @returns The generator.
 * @throws {ValueError} If the seed is negative.
 * @example
 * const rng = np.random.defaultRng(42);
 * rng.integers(0, 10, 4); // => [0n, 7n, 6n, 4n]
 * rng.normal(50, 10, [2, 3]).shape; // => [2, 3]
 * rng.choice(100, 5, { replace: false }).size; // => 5
 * @see numpy.random.default_rng
 */
export const defaultRng: (seed?: ArrayInput | null) => Generator = defineUndispatched(
  { name: 'random.defaultRng', args: [], optional: 1 },
  seeded,
);
