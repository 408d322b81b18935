import type { ArrayInput, CommonDType, NoOptions } from '../../../types/arrays.js';
import type { Mapped } from '../../../types/functions.js';
import type { Gives, OnlySignal, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import * as engine from '../../addon/engine.js';
import { wrap } from '../../args/brand.js';
import { checkNumeric, commonDType, toOperand, viewOfOperand } from '../../args/operands.js';
import { prefersFortran } from '../../compute/elementwise.js';
import { define } from '../../dispatch/define.js';
import { allocate } from '../../memory/allocate.js';
import { BOOL } from '../../view/dtypes.js';
import { isScalar, readElement } from '../../view/elements.js';
import { broadcastShapes } from '../../view/reshaping.js';

function choose(condition: unknown, x: unknown, y: unknown): unknown {
  const choices = [toOperand(x, 'x'), toOperand(y, 'y')];
  const work = checkNumeric(commonDType(choices), 'x');
  const take = viewOfOperand(toOperand(condition, 'condition'), BOOL, 'condition');
  const a = viewOfOperand(choices[0], work, 'x');
  const b = viewOfOperand(choices[1], work, 'y');
  const shape = broadcastShapes(broadcastShapes(take.shape, a.shape, 'x'), b.shape, 'y');
  const result = engine.map('select', work, allocate(shape, work, prefersFortran(shape, take, a, b)), [take, a, b]);
  return isScalar(condition) && isScalar(x) && isScalar(y) ? readElement(result, 0) : wrap(result);
}

type WhereCall<T extends Timing> = <C extends ArrayInput, X extends ArrayInput, Y extends ArrayInput>(
  condition: C,
  x: X,
  y: Y,
  ...options: OnlySignal<T>
) => Gives<T, Mapped<CommonDType<X, Y>, C | X | Y, NoOptions>>;

/**
 * `x` where the condition holds and `y` elsewhere. All three broadcast together.
 *
 * @param condition Where to take `x`.
 * @param x The values where it is true.
 * @param y The values where it is false.
 * @returns An array of the common dtype of `x` and `y`.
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
    relevant: ['condition', 'x', 'y'],
    probes: ({ matrix, other }) => [[[true, false, false, true], matrix, other]],
  },
  choose,
);
