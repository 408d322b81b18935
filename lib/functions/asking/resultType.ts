import type { ArrayInput } from '../../../types/arrays.js';
import type { DType } from '../../../types/dtypes.js';
import { commonDType, toOperand } from '../../args/operands.js';
import { toDType } from '../../args/options.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { allocate } from '../../memory/allocate.js';
import { MAX_DIMS } from '../../view/view.js';

/**
 * The dtype that some arrays, dtypes and scalars have in common.
 *
 * @param [...items] Arrays, names of dtypes, and JS scalars, which take the dtype of the others where they
 * can.
 * @returns The name of a dtype.
 * @throws {TypeError} If they have none, as times and floats do not.
 * @example
 * np.resultType('int8', 'uint8', 5); // => 'int16'
 * @see numpy.result_type
 */
export const resultType: (...items: (ArrayInput | DType)[]) => DType = defineUndispatched(
  { name: 'resultType', args: ['item'], optional: MAX_DIMS },
  (...items: unknown[]) => {
    const given = items.slice(0, -1).filter((item) => item !== undefined);
    return commonDType(
      given.map((item) =>
        typeof item === 'string' ? allocate([0], toDType(item)) : toOperand(item, 'item'),
      ),
    ).name;
  },
);
