type IsinOptions = Optional<{
  /** Gives the opposite. Default: false. */
  invert: boolean;
  /** It changes nothing here. Default: false. */
  assumeUnique: boolean;
}>;

import { types } from 'node:util';
import * as engine from '../../addon/engine.js';
import type { ArrayInput, TimeInput } from '../../../types/arrays.js';
import type { Scalar } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toOrderedView, viewOfOperand } from '../../args/operands.js';
import { toFlag, type Options } from '../../args/options.js';
import { isIn } from '../../compute/ordering/sets.js';
import { toTimeOperand } from '../../compute/times/time-arithmetic.js';
import { define } from '../../dispatch/define.js';
import { allocateZeros } from '../../memory/allocate.js';
import { reshaped } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { BOOL } from '../../view/dtypes.js';
import { dtypeOfScalar, isScalar } from '../../view/elements.js';

type IsinCall<T extends Timing> = (
  element: ArrayInput,
  testElements: TimeInput | ReadonlySet<Scalar>,
  options?: Takes<T, IsinOptions>,
) => Gives<T, NDArray<'bool'>>;

/**
 * Whether each element is among some values. NaN is among none.
 *
 * @param element The array.
 * @param testElements The values.
 * @returns A bool array of `element`'s shape.
 * @example
 * np.isin([1, 2, 3], [3, 1]); // => [true, false, true]
 * @see numpy.isin
 */
export const isin: Heavy<'isin', IsinCall<'now'>, IsinCall<'later'>> = define(
  {
    name: 'isin',
    args: ['element', 'testElements'],
    options: ['invert', 'assumeUnique'],
    relevant: ['element', 'testElements'],
    probes: ({ matrix, other }) => [[matrix, other]],
  },
  (element: unknown, given: unknown, options: Options) => {
    const a = toOrderedView(element, 'element');
    const set = viewOfOperand(
      toTimeOperand(types.isSet(given) ? [...given] : given, 'testElements', a.dtype),
      isScalar(given) ? dtypeOfScalar(given) : a.dtype,
      'testElements',
    );
    toFlag(options.assumeUnique, 'assumeUnique');
    const found = reshaped(
      set.size === 0 ? allocateZeros(a.shape, BOOL) : isIn(reshaped(a, [a.size]), set),
      a.shape,
    );
    return wrap(toFlag(options.invert, 'invert') ? engine.map('logicalNot', BOOL, found, [found]) : found);
  },
);
