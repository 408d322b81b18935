import * as engine from '../../addon/engine.js';
import type { ArrayInput, Out, TimeInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import { toTarget } from '../../args/arrays.js';
import { toNumericView, toView } from '../../args/operands.js';
import { toChoice, type Options } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { progression } from '../../compute/indexing/indices.js';
import { scatterInto, toPositions, unraveled } from '../../compute/indexing/scatter.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { define } from '../../dispatch/define.js';
import { flatRun } from '../../memory/copying.js';
import { tryReshape } from '../../view/reshaping.js';

type PutOptions = Optional<{
  /** Whether a position out of range is an error, wraps around, or moves to the nearest end. Default: `'raise'`. */
  mode: 'raise' | 'wrap' | 'clip';
}>;

/**
 * Overwrites the elements at some positions, which count all elements in C order. Where a position repeats,
 * the last value stays.
 *
 * @param a The array, which is changed.
 * @param ind The positions.
 * @param v The values, which repeat if there are fewer.
 * @returns Nothing.
 * @throws {IndexError} If a position is out of range. Nothing is written then.
 * @example
 * const a = np.zeros(4);
 * np.put(a, [0, -1], [5, 6]);
 * a; // => [5, 0, 0, 6]
 * @see numpy.put
 */
export const put: Overridable<'put', (a: Out, ind: ArrayInput, v: TimeInput, options?: PutOptions) => void> =
  define(
    { name: 'put', args: ['a', 'ind', 'v'], options: ['mode'], relevant: ['a', 'ind', 'v'], probes: null },
    (value: unknown, ind: unknown, v: unknown, options: Options) => {
      const target = toTarget(value, 'a');
      const positions = flatRun(
        toPositions(
          toNumericView(ind, 'ind'),
          target.size,
          0,
          'ind',
          toChoice(options.mode, 'mode', engine.INDEX_MODES),
        ),
      );
      const given = flatRun(toView(v, 'v', target.dtype), target.dtype);
      if (positions.size === 0) return;
      if (given.size === 0) throw new ValueError(expected('v', 'at least one value', 'none'));
      const values =
        given.size === 1 || given.size === positions.size
          ? given
          : takeAlong(given, progression(0, positions.size), 0, 'wrap');
      const flat = tryReshape(target, [target.size]);
      scatterInto(flat ?? target, flat ? [positions] : unraveled(positions, target.shape), values);
    },
  );
