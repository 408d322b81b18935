import type { FloatDType } from '../../../types/dtypes.js';
import { toDType } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { Kind } from '../../view/dtypes.js';
import { floatLimits, type FloatLimits } from '../../view/exactness.js';

/**
 * The limits of a float dtype.
 *
 * @param dtype Its name.
 * @returns An object with `bits`, `eps`, `max`, `min`, `tiny`, `smallestNormal`, `smallestSubnormal` and
 * `precision`.
 * @throws {ValueError} If it is no float dtype.
 * @example
 * np.finfo('float16').max; // => 65504
 * @see numpy.finfo
 */
export const finfo: (dtype: FloatDType) => FloatLimits = defineUndispatched(
  { name: 'finfo', args: ['dtype'] },
  (name: unknown) => {
    const dtype = toDType(name);
    if (dtype.kind !== Kind.Float) throw new ValueError(expected('dtype', 'a float dtype', dtype.name));
    return floatLimits(dtype);
  },
);
