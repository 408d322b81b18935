import { wrap } from '../../args/brand.js';
import { either, optionalDType, toCount, toFlag, toNumber, type Options } from '../../args/options.js';
import { compare } from '../../compute/elementwise/elementwise.js';
import { evenlySpaced } from '../../compute/numeric/ranges.js';
import { defineCreation, type Spacing, type SpacingOptions } from '../../families/creation.js';
import { creationProbes } from '../../families/probes.js';
import { asDType, copyOf } from '../../memory/copying.js';
import { FLOAT64, isInteger, type DTypeInfo } from '../../view/dtypes.js';
import type { View } from '../../view/view.js';
import * as engine from '../../addon/engine.js';

function floorTo(values: View, dtype: DTypeInfo): View {
  const truncated = copyOf(values, dtype);
  return engine.map('subtract', dtype, truncated, [truncated, compare('less', values, truncated)]);
}

/**
 * Evenly spaced values from `start` to `stop`.
 *
 * @param start The first value.
 * @param stop The last value.
 * @param [num] The same as the option.
 * @param options.num How many values. Default: 50.
 * @param options.endpoint Whether `stop` is among them. Default: true.
 * @returns A new 1-D array.
 * @throws {ValueError} If `num` is negative.
 * @example
 * np.linspace(0, 1, 3); // => [0, 0.5, 1]
 * @see numpy.linspace
 */
export const linspace: Spacing<'linspace', SpacingOptions> = defineCreation(
  {
    name: 'linspace',
    args: ['start', 'stop'],
    optional: 1,
    options: ['num', 'endpoint'],
    probes: creationProbes(1, 5),
  },
  (start: unknown, stop: unknown, num: unknown, options: Options) => {
    const dtype = optionalDType(options.dtype) ?? FLOAT64;
    const count = toCount(either(num, options, 'num') ?? 50, 'num');
    const values = evenlySpaced(
      toNumber(start, 'start'),
      toNumber(stop, 'stop'),
      count,
      toFlag(options.endpoint, 'endpoint', true),
    );
    return wrap(isInteger(dtype) ? floorTo(values, dtype) : asDType(values, dtype));
  },
);
