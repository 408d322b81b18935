import type { ArrayInput, Given, NoOptions, Shape } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import * as engine from '../../addon/engine.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import { either, type Options } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { generator, toSize, type Drawn } from '../../compute/random.js';
import { foldAll } from '../../compute/fold-all.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { allocate } from '../../memory/allocate.js';
import { flatRun } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { FLOAT64 } from '../../view/dtypes.js';
import { isScalar } from '../../view/elements.js';

function draw(givenLoc: unknown, givenScale: unknown, givenSize: unknown, options: Options): unknown {
  const parameters = [either(givenLoc, options, 'loc') ?? 0, either(givenScale, options, 'scale') ?? 1];
  const [loc, scale] = [toNumericView(parameters[0], 'loc'), toNumericView(parameters[1], 'scale')];
  if (scale.size > 0 && Number(foldAll('nanmin', scale)) < 0)
    throw new ValueError(expected('scale', '0 or more', 'a negative value'));
  const size = either(givenSize, options, 'size');
  const result = allocate(toSize(size, loc, scale), FLOAT64);
  engine.fillNormal(flatRun(result), generator());
  engine.map('multiply', FLOAT64, result, [scale, result]);
  engine.map('add', FLOAT64, result, [loc, result]);
  return size === undefined && parameters.every(isScalar) ? result.at(0) : wrap(result);
}

type NormalOptions = Optional<{ loc: ArrayInput; scale: ArrayInput; size: Shape }>;

/**
 * Values from a normal distribution. Their last bit rests on the C library's `log`, as NumPy's does.
 *
 * @param [loc] The same as the option.
 * @param [scale] The same as the option.
 * @param [size] The same as the option.
 * @param options.loc The mean. Default: 0.
 * @param options.scale The standard deviation. Default: 1.
 * @param options.size The result's shape. Default: that of the parameters.
 * @returns An array, or a JS scalar if the parameters are JS scalars and there is no `size`.
 * @throws {ValueError} If `scale` is negative.
 * @example
 * np.random.normal(50, 10, [4]).shape; // => [4]
 * @see numpy.random.normal
 */
export const normal: {
  (loc: ArrayInput, scale: ArrayInput, size: Shape): NDArray<'float64'>;
  <L extends ArrayInput, S extends ArrayInput = number, const O extends NormalOptions = NoOptions>(
    loc: L,
    scale?: S,
    options?: O & NormalOptions,
  ): Drawn<'float64', L | S, Given<O, 'size'>>;
  <const O extends NormalOptions = NoOptions>(
    options?: O & NormalOptions,
  ): Drawn<'float64', Given<O, 'loc' | 'scale'>, Given<O, 'size'>>;
} = defineUndispatched(
  { name: 'random.normal', args: [], optional: 3, options: ['loc', 'scale', 'size'] },
  draw,
);
