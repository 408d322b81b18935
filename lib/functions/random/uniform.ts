import * as engine from '../../addon/engine.js';
import type { ArrayInput, Given, NoOptions, Shape } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import { either, type Options } from '../../args/options.js';
import { expected, OverflowError } from '../../base/errors.js';
import { toSize, uniformValues, type Drawn } from '../../compute/random.js';
import { countTrue } from '../../compute/fold-all.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { mapped } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { FLOAT64 } from '../../view/dtypes.js';
import { isScalar } from '../../view/elements.js';

type UniformOptions = Optional<{ low: ArrayInput; high: ArrayInput; size: Shape }>;

/**
 * Uniform values from `low` up to `high`.
 *
 * @param [low] The same as the option.
 * @param [high] The same as the option.
 * @param [size] The same as the option.
 * @param options.low The lower bound. Default: 0.
 * @param options.high The upper bound. Default: 1.
 * @param options.size The result's shape. Default: that of the bounds.
 * @returns An array, or a JS scalar if the bounds are JS scalars and there is no `size`.
 * @throws {OverflowError} If the range is not finite.
 * @example
 * np.random.uniform(5, 6, [4]).shape; // => [4]
 * @see numpy.random.uniform
 */
export const uniform: {
  (low: ArrayInput, high: ArrayInput, size: Shape): NDArray<'float64'>;
  <L extends ArrayInput, H extends ArrayInput = number, const O extends UniformOptions = NoOptions>(
    low: L,
    high?: H,
    options?: O & UniformOptions,
  ): Drawn<'float64', L | H, Given<O, 'size'>>;
  <const O extends UniformOptions = NoOptions>(
    options?: O & UniformOptions,
  ): Drawn<'float64', Given<O, 'low' | 'high'>, Given<O, 'size'>>;
} = defineUndispatched(
  { name: 'random.uniform', args: [], optional: 3, options: ['low', 'high', 'size'] },
  (givenLow: unknown, givenHigh: unknown, givenSize: unknown, options: Options) => {
    const bounds = [either(givenLow, options, 'low') ?? 0, either(givenHigh, options, 'high') ?? 1];
    const [low, high] = [toNumericView(bounds[0], 'low'), toNumericView(bounds[1], 'high')];
    const widths = mapped('subtract', FLOAT64, high, low);
    if (countTrue(mapped('isfinite', FLOAT64, widths)) < widths.size)
      throw new OverflowError(expected('high', 'a finite distance from low', 'one that is not'));
    const size = either(givenSize, options, 'size');
    const result = uniformValues(toSize(size, low, high));
    engine.map('add', FLOAT64, result, [low, engine.map('multiply', FLOAT64, result, [widths, result])]);
    return size === undefined && bounds.every(isScalar) ? result.at(0) : wrap(result);
  },
);
