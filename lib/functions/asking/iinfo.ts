import type { IntegerDType, ScalarOf } from '../../../types/dtypes.js';
import { toDType } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { isInteger } from '../../view/dtypes.js';

/**
 * The limits of an integer dtype.
 *
 * @param dtype Its name.
 * @returns An object with `bits`, `min` and `max`. The last two are bigints for the 64-bit dtypes.
 * @throws {ValueError} If it is no integer dtype.
 * @example
 * np.iinfo('int8').max; // => 127
 * @see numpy.iinfo
 */
export const iinfo: <D extends IntegerDType>(
  dtype: D,
) => { bits: number; min: ScalarOf[D]; max: ScalarOf[D] } = defineUndispatched(
  { name: 'iinfo', args: ['dtype'] },
  (name: unknown) => {
    const dtype = toDType(name);
    if (!isInteger(dtype)) throw new ValueError(expected('dtype', 'an integer dtype', dtype.name));
    const { bytes, big, lowest, limit } = dtype;
    return { bits: 8 * bytes, min: big ? BigInt(lowest) : lowest, max: big ? BigInt(limit) - 1n : limit - 1 };
  },
);
