import type { ArrayInput, AsOptions, Checked, DTypeOf } from '../../../types/arrays.js';
import type { Bounded } from '../../../types/chain-methods.js';
import type { Mapped } from '../../../types/functions.js';
import type { OutOption } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toArrayResult, toOut } from '../../args/arrays.js';
import { isAbsent } from '../../args/axes.js';
import { checkNumeric, commonDType, toOperand, viewOfOperand, type Operand } from '../../args/operands.js';
import { checkCast, type Options } from '../../args/options.js';
import { mapOrDefer } from '../../compute/elementwise/deferred.js';
import { prefersFortran } from '../../compute/elementwise/elementwise.js';
import { mapTimes, toTimeOperand } from '../../compute/times/time-arithmetic.js';
import { define } from '../../dispatch/define.js';
import { isInteger, isTime, type DTypeInfo } from '../../view/dtypes.js';
import { readElement } from '../../view/elements.js';
import { broadcastShapes } from '../../view/reshaping.js';
import { View } from '../../view/view.js';

/** A whole number beyond the range of the integers beside it bounds nothing. */
function toBound(value: unknown, dtype: DTypeInfo, argument: 'min' | 'max'): Operand | undefined {
  if (isAbsent(value)) return undefined;
  const isWhole = typeof value === 'bigint' || Number.isInteger(value);
  if (
    isWhole &&
    isInteger(dtype) &&
    (argument === 'min' ? (value as number) < dtype.lowest : (value as number) >= dtype.limit)
  )
    return undefined;
  return toTimeOperand(value, argument, dtype);
}

function clipped(a: View, low: View | undefined, high: View | undefined, work: DTypeInfo): View {
  if (isTime(work))
    return mapTimes('minimum', [
      mapTimes('maximum', [a, low ?? a]),
      high ?? mapTimes('maximum', [a, low ?? a]),
    ]);
  const inputs = [a, low, high].filter((input) => input !== undefined);
  const shape = inputs.reduce((common, input) => broadcastShapes(common, input.shape, 'max'), a.shape);
  const op = low && high ? 'clip' : low ? 'maximum' : high ? 'minimum' : 'copy';
  return mapOrDefer(op, checkNumeric(work, 'a'), work, shape, prefersFortran(shape, a), inputs);
}

type ClipCall<T extends Timing> = <
  A extends ArrayInput,
  L extends ArrayInput | null = null,
  H extends ArrayInput | null = null,
  const O extends Takes<T, OutOption> | undefined = undefined,
>(
  a: A,
  min?: L,
  max?: H,
  options?: Checked<O, Takes<T, OutOption>>,
) => Gives<T, Mapped<Bounded<Bounded<DTypeOf<A>, L>, H>, A | NonNullable<L | H>, AsOptions<O>>>;

/**
 * Each value, moved to the nearer bound if it lies outside them. A NaN in any of the three gives NaN.
 *
 * @param a The values.
 * @param min The lower bounds, or null for none.
 * @param max The upper bounds, or null for none.
 * @returns An array of the common dtype. JS scalars alone give a JS scalar.
 * @throws {ValueError} If the shapes do not broadcast.
 * @example
 * np.clip([1, 5, 9], 2, 8); // => [2, 5, 8]
 * np.clip([1, 5, 9], null, 4); // => [1, 4, 4]
 * @see numpy.clip
 */
export const clip: Heavy<'clip', ClipCall<'now'>, ClipCall<'later'>> = define(
  {
    name: 'clip',
    args: ['a', 'min', 'max'],
    options: ['out'],
    relevant: ['a', 'min', 'max', 'out'],
    probes: ({ gappy, matrix }) => [
      [gappy, -1, 2],
      [matrix, null, 1],
    ],
    omissible: 2,
    chains: true,
  },
  (value: unknown, min: unknown, max: unknown, options: Options) => {
    const a = toOperand(value, 'a');
    const own = commonDType([a]);
    const given = [toBound(min, own, 'min'), toBound(max, own, 'max')];
    const work = commonDType([a, ...given.filter((bound) => bound !== undefined)]);
    const [low, high] = given.map((bound, i) =>
      bound === undefined ? undefined : viewOfOperand(bound, work, i === 0 ? 'min' : 'max'),
    );
    const result = clipped(viewOfOperand(a, work, 'a'), low, high, work);
    const out = toOut(options.out, result.shape);
    if (out) checkCast(work, out.dtype, 'same_kind', 'out');
    return !out && [a, ...given].every((operand) => !(operand instanceof View))
      ? readElement(result, 0)
      : toArrayResult(result, out, options.out);
  },
);
