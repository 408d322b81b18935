import type { ArrayInput, Given, NoOptions, NumberInput, Only } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import * as engine from '../../addon/engine.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import { type Options, toCount } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { toWeights } from '../../families/bins.js';
import { toIndices } from '../../compute/indexing/indices.js';
import { foldAll } from '../../compute/numeric/fold-all.js';
import { define } from '../../dispatch/define.js';
import { allocateZeros } from '../../memory/allocate.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { FLOAT64, INT64, Kind } from '../../view/dtypes.js';

export type BincountOptions = Optional<{ weights: ArrayInput; minlength: NumberInput }>;

export type BincountCall<T extends Timing> = <const O extends Takes<T, BincountOptions> = NoOptions>(
  x: ArrayInput,
  options?: Only<O, Takes<T, BincountOptions>> & Takes<T, BincountOptions>,
) => Gives<
  T,
  NDArray<Given<O, 'weights'> extends infer W ? (W extends undefined ? 'int64' : 'float64') : never>
>;

/**
 * How often each of 0, 1, 2, … occurs, or the total of its weights.
 *
 * @param x A 1-D array of whole numbers.
 * @param options.weights What each value adds to its count. Default: 1.
 * @param options.minlength The least length of the result. Default: 0.
 * @returns An int64 array, or with weights a float64 one.
 * @throws {ValueError} If a value is negative.
 * @example
 * np.bincount([0, 2, 2]); // => [1n, 0n, 2n]
 * @see numpy.bincount
 */
export const bincount: Heavy<'bincount', BincountCall<'now'>, BincountCall<'later'>> = define(
  {
    name: 'bincount',
    args: ['x'],
    options: ['weights', 'minlength'],
    relevant: ['x', 'weights'],
    probes: ({ of }) => [[of([0, 1, 1, 4])]],
  },
  (value: unknown, options: Options) => {
    const given = toNumericView(value, 'x');
    if (given.shape.length !== 1)
      throw new ValueError(expected('x', 'one axis', `shape ${formatShape(given.shape)}`));
    const x = given.dtype.kind === Kind.Float ? toIndices(given, 'x') : given;
    const weights = toWeights(options.weights, x);
    let length = toCount(options.minlength ?? 0, 'minlength');
    if (x.size > 0) {
      const lowest = x.dtype.kind === Kind.Signed ? Number(foldAll('min', x)) : 0;
      if (lowest < 0) throw new ValueError(expected('x', 'no negative value', String(lowest)));
      length = Math.max(length, Number(foldAll('max', x)) + 1);
    }
    return wrap(engine.tally(allocateZeros([length], weights ? FLOAT64 : INT64), x, undefined, weights));
  },
);
