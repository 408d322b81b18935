import type { BinaryUfunc, UfuncMethods } from '../../../types/functions.js';
import type { CumsumOptions, SumOptions } from '../../../types/options.js';
import { defineFolding } from '../../families/ufuncs.js';

/**
 * The sum of each pair. Integers wrap.
 *
 * @param x1 The first values.
 * @param x2 The second values, which broadcast with the first.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @throws {OverflowError} If a JS number does not fit the integers beside it.
 * @example
 * np.add([1, 2], 10); // => [11, 12]
 * np.add.reduceat([1, 2, 3, 4, 5], [0, 2]); // => [3, 12]
 * @see numpy.add
 */
export const add: BinaryUfunc<
  'add',
  'same',
  UfuncMethods<'add', 'sum', SumOptions, CumsumOptions>
> = defineFolding('add', 'arithmetic', 'sum');
