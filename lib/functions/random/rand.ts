import type { Shape } from '../../../types/arrays.js';
import * as engine from '../../addon/engine.js';
import { toShape } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { generator } from '../../compute/random.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { allocate } from '../../memory/allocate.js';
import { flatRun } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { FLOAT64 } from '../../view/dtypes.js';
import { MAX_DIMS } from '../../view/view.js';

function draw(...lengths: unknown[]): unknown {
  const given = lengths.filter((length) => typeof length !== 'undefined').slice(0, -1);
  const result = allocate(toShape(given.length === 1 ? given[0] : given), FLOAT64);
  engine.fillUniform(flatRun(result), generator());
  return given.length === 0 ? result.at(0) : wrap(result);
}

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
export const rand: {
  (): number;
  (shape: Shape): NDArray<'float64'>;
  (...lengths: number[]): NDArray<'float64'>;
} = defineUndispatched({ name: 'random.rand', args: [], optional: MAX_DIMS }, draw);
