import type { NumberInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import { wrap } from '../../args/brand.js';
import { either, optionalDType, toCount, toFlag, toNumber, type Options } from '../../args/options.js';
import { evenlySpaced } from '../../compute/numeric/ranges.js';
import { defineCreation, type Spacing, type SpacingOptions } from '../../families/creation.js';
import { creationProbes } from '../../families/probes.js';
import { asDType } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import { FLOAT64 } from '../../view/dtypes.js';

/**
 * Values whose exponents are evenly spaced.
 *
 * @param start The first exponent.
 * @param stop The last.
 * @param [num] The same as the option.
 * @param options.num How many values. Default: 50.
 * @param options.endpoint Whether `stop` is among them. Default: true.
 * @param options.base What is raised to the exponents. Default: 10.
 * @returns A new 1-D array.
 * @example
 * np.logspace(0, 2, 3); // => [1, 10, 100]
 * @see numpy.logspace
 */
export const logspace: Spacing<'logspace', SpacingOptions & Optional<{ base: NumberInput }>> = defineCreation(
  {
    name: 'logspace',
    args: ['start', 'stop'],
    optional: 1,
    options: ['num', 'endpoint', 'base'],
    probes: creationProbes(1, 5),
  },
  (first: unknown, last: unknown, num: unknown, options: Options) => {
    const [start, stop] = [toNumber(first, 'start'), toNumber(last, 'stop')];
    const [count, endpoint] = [
      toCount(either(num, options, 'num') ?? 50, 'num'),
      toFlag(options.endpoint, 'endpoint', true),
    ];
    const values = mapped(
      'power',
      FLOAT64,
      toNumber(options.base ?? 10, 'base'),
      evenlySpaced(start, stop, count, endpoint),
    );
    return wrap(asDType(values, optionalDType(options.dtype) ?? FLOAT64));
  },
);
