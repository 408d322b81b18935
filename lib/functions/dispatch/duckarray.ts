import type { Duck } from '../../../types/protocol.js';
import { isNDArray, wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { attribute } from '../../base/errors.js';
import { arrayFunction, arrayUfunc } from '../../base/symbols.js';
import { enabled, participantOf } from '../../dispatch/participants.js';

/**
 * Leaves an NDArray or a type that takes part in dispatch alone, and converts anything else.
 *
 * @param a Any array argument.
 * @returns `a` itself, or an NDArray.
 * @throws {TypeError} If it cannot be converted.
 * @example
 * np.duckarray([1, 2]).shape; // => [2]
 */
export function duckarray<A>(a: A): Duck<A>;
export function duckarray(a: unknown): unknown {
  try {
    const takesPart = enabled
      ? (participantOf(a, arrayFunction) ?? participantOf(a, arrayUfunc))
      : isNDArray(a);
    return takesPart ? a : wrap(toView(a, 'a'));
  } catch (error) {
    throw attribute(error, 'duckarray');
  }
}
