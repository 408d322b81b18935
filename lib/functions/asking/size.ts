import type { ArrayInput, Axes } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import { isAbsent, toAxes } from '../../args/axes.js';
import { toView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { define } from '../../dispatch/define.js';
import { wholeArrayProbes } from '../../families/probes.js';
import { sizeOf } from '../../view/view.js';

type SizeOptions = Optional<{
  /** The axes to count along. Default: all. */
  axis: Axes | null;
}>;

/**
 * The number of elements.
 *
 * @param a An array, a list or a scalar.
 * @returns A number.
 * @example
 * np.size([[5, 6]]); // => 2
 * @see numpy.size
 */
export const size: Overridable<'size', (a: ArrayInput, options?: SizeOptions | Axes | null) => number> =
  define(
    { name: 'size', args: ['a'], options: ['axis'], bare: 'axis', relevant: ['a'], probes: wholeArrayProbes },
    (a: unknown, { axis }: Options) => {
      const { shape } = toView(a, 'a');
      return sizeOf(isAbsent(axis) ? shape : toAxes(axis, shape.length).map((each) => shape[each]));
    },
  );
