import type { ArrayInput } from '../../../types/arrays.js';
import type { Overridable } from '../../../types/protocol.js';
import { toView } from '../../args/operands.js';
import { define } from '../../dispatch/define.js';
import { wholeArrayProbes } from '../../families/probes.js';

/**
 * The number of axes.
 *
 * @param a An array, a list or a scalar.
 * @returns A number.
 * @example
 * np.ndim([[5, 6]]); // => 2
 * @see numpy.ndim
 */
export const ndim: Overridable<'ndim', (a: ArrayInput) => number> = define(
  { name: 'ndim', args: ['a'], relevant: ['a'], probes: wholeArrayProbes },
  (a: unknown) => toView(a, 'a').shape.length,
);
