import type { ArrayInput } from '../../../types/arrays.js';
import type { Overridable } from '../../../types/protocol.js';
import { toView } from '../../args/operands.js';
import { define } from '../../dispatch/define.js';
import { wholeArrayProbes } from '../../families/probes.js';

/**
 * The length of each axis.
 *
 * @param a An array, a list or a scalar.
 * @returns A list.
 * @example
 * np.shape([[5, 6]]); // => [1, 2]
 * @see numpy.shape
 */
export const shape: Overridable<'shape', (a: ArrayInput) => readonly number[]> = define(
  { name: 'shape', args: ['a'], relevant: ['a'], probes: wholeArrayProbes },
  (a: unknown) => [...toView(a, 'a').shape],
);
