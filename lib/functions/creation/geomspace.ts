import { wrap } from '../../args/brand.js';
import { either, optionalDType, toCount, toFlag, toNumber, type Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { evenlySpaced } from '../../compute/numeric/ranges.js';
import { defineCreation, type Spacing, type SpacingOptions } from '../../families/creation.js';
import { creationProbes } from '../../families/probes.js';
import { asDType } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import { FLOAT64 } from '../../view/dtypes.js';

/** The last bit of Math.log10 depends on the JavaScript engine. */
function exponentOf(value: number): number {
  const exponent = mapped('log10', FLOAT64, Math.abs(value));
  return exponent.at(exponent.offset) as number;
}

/**
 * Values from `start` to `stop`, each the same multiple of the one before.
 *
 * @param start The first value.
 * @param stop The last, of the same sign.
 * @param [num] The same as the option.
 * @param options.num How many values. Default: 50.
 * @param options.endpoint Whether `stop` is among them. Default: true.
 * @returns A new 1-D array.
 * @example
 * np.geomspace(1, 100, 3); // => [1, 10, 100]
 * @see numpy.geomspace
 */
export const geomspace: Spacing<'geomspace', SpacingOptions> = defineCreation(
  {
    name: 'geomspace',
    args: ['start', 'stop'],
    optional: 1,
    options: ['num', 'endpoint'],
    probes: creationProbes(1, 5),
  },
  (first: unknown, last: unknown, num: unknown, options: Options) => {
    const [start, stop] = [toNumber(first, 'start'), toNumber(last, 'stop')];
    const [count, endpoint] = [
      toCount(either(num, options, 'num') ?? 50, 'num'),
      toFlag(options.endpoint, 'endpoint', true),
    ];
    if (!(Math.sign(start) * Math.sign(stop) > 0))
      throw new ValueError(
        expected('stop', 'the sign of start, and neither of them 0', formatShape([start, stop])),
      );
    const exponents = evenlySpaced(exponentOf(start), exponentOf(stop), count, endpoint);
    const values = mapped('copysign', FLOAT64, mapped('power', FLOAT64, 10, exponents), start);
    if (count > 1 && endpoint) values.put(count - 1, stop);
    if (count > 0) values.put(0, start);
    return wrap(asDType(values, optionalDType(options.dtype) ?? FLOAT64));
  },
);
