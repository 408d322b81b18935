import type { ArrayInput, CommonDType, NoOptions } from '../../../types/arrays.js';
import type { Mapped } from '../../../types/functions.js';
import type { Texts } from '../../../types/keys.js';
import type { Gives, OnlySignal, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { checkNumeric, commonDType, toNumericView, toOperand, viewOfOperand } from '../../args/operands.js';
import { typeError } from '../../base/errors.js';
import { mapOrDefer } from '../../compute/elementwise/deferred.js';
import { prefersFortran } from '../../compute/elementwise/elementwise.js';
import { nonzeroIndices } from '../../compute/indexing/indices.js';
import { toOperandPair } from '../../compute/times/time-arithmetic.js';
import { define } from '../../dispatch/define.js';
import { asDType } from '../../memory/copying.js';
import { toKey } from '../../compute/keys/to-key.js';
import { Categorical } from '../../ndarray/categorical.js';
import { withCodes } from '../../ndarray/key-functions.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { BOOL, isTime } from '../../view/dtypes.js';
import { isScalar, readElement } from '../../view/elements.js';
import { broadcastShapes, sliceAxis } from '../../view/reshaping.js';

const isText = (value: unknown): boolean => typeof value === 'string' || value === null;

function chooseText(condition: unknown, x: unknown, y: unknown): Categorical {
  const key = toKey([x, y], 'x');
  const [first, second] = [0, 1].map((row) => wrap(sliceAxis(key.codes, 0, row, 1)).reshape([]));
  return new Categorical(withCodes(key, choose(condition, first, second)));
}

function choose(condition: unknown, x: unknown, y: unknown): unknown {
  if (x === undefined && y === undefined)
    return nonzeroIndices(toNumericView(condition, 'condition'), 'condition').map(wrap);
  if (x === undefined || y === undefined)
    throw typeError(`missing argument '${x === undefined ? 'x' : 'y'}'`);
  if (isText(x) && isText(y) && (x ?? y) !== null) return chooseText(condition, x, y);
  const choices = toOperandPair(x, y, ['x', 'y']);
  const work = commonDType(choices);
  if (!isTime(work)) checkNumeric(work, 'x');
  const take = viewOfOperand(toOperand(condition, 'condition'), BOOL, 'condition');
  const a = viewOfOperand(choices[0], work, 'x');
  const b = viewOfOperand(choices[1], work, 'y');
  const shape = broadcastShapes(broadcastShapes(take.shape, a.shape, 'x'), b.shape, 'y');
  const result = mapOrDefer(
    'select',
    work,
    work,
    shape,
    prefersFortran(shape, take, a, b),
    isTime(work) ? [take, asDType(a, work), asDType(b, work)] : [take, a, b],
  );
  return isScalar(condition) && isScalar(x) && isScalar(y) ? readElement(result, 0) : wrap(result);
}

type WhereCall<T extends Timing> = ((
  condition: ArrayInput,
  ...options: OnlySignal<T>
) => Gives<T, NDArray<'int64'>[]>) &
  ((
    condition: ArrayInput,
    x: string | null,
    y: string | null,
    ...options: OnlySignal<T>
  ) => Gives<T, Categorical<Texts>>) &
  (<C extends ArrayInput, X extends ArrayInput, Y extends ArrayInput>(
    condition: C,
    x: X,
    y: Y,
    ...options: OnlySignal<T>
  ) => Gives<T, Mapped<CommonDType<X, Y>, C | X | Y, NoOptions>>);

/**
 * `x` where the condition holds and `y` elsewhere. All three broadcast together. With only a condition, it is `nonzero`.
 *
 * @param condition Where to take `x`.
 * @param [x] The values where it is true.
 * @param [y] The values where it is false.
 * @returns An array of the common dtype of `x` and `y`. If either is a Categorical, or both are text, a Categorical.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {OverflowError} If a JS number does not fit the integers beside it.
 * @example
 * np.where([true, false], [1, 2], 0); // => [1, 0]
 * @see numpy.where
 */
export const where: Heavy<'where', WhereCall<'now'>, WhereCall<'later'>> = define(
  {
    name: 'where',
    args: ['condition', 'x', 'y'],
    omissible: 2,
    relevant: ['condition', 'x', 'y'],
    probes: ({ matrix, other }) => [[[true, false, false, true], matrix, other]],
  },
  choose,
);
