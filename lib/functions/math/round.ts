import type { ArrayInput, AsOptions, Checked, DTypeOf } from '../../../types/arrays.js';
import type { Mapped } from '../../../types/functions.js';
import type { Optional, OutOption } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toArrayResult, toOut } from '../../args/arrays.js';
import { toNumericView } from '../../args/operands.js';
import { checkCast, toInteger, type Options } from '../../args/options.js';
import { mapOrDefer } from '../../compute/elementwise/deferred.js';
import { define } from '../../dispatch/define.js';
import { allocateZeros, scalarView } from '../../memory/allocate.js';
import { asDType, copyOf } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import { computedAs, FLOAT32, INT64, Kind, UINT64 } from '../../view/dtypes.js';
import { isScalar, readElement } from '../../view/elements.js';
import { fitsInteger } from '../../view/exactness.js';
import { isFortran, type View } from '../../view/view.js';

type RoundOptions = OutOption &
  Optional<{
    /** The digits to keep after the point. A negative count rounds to tens, hundreds and so on. Default: 0. */
    decimals: number;
  }>;

/** In whole numbers throughout, so that 64-bit values keep their digits. */
function roundedIntegers(a: View, scale: bigint): View {
  const work = a.dtype === UINT64 ? UINT64 : INT64;
  if (!fitsInteger(scale, work)) return allocateZeros(a.shape, a.dtype);
  const below = mapped('floorDivide', work, a, scale);
  const over = mapped('add', work, mapped('remainder', work, a, scale), mapped('bitwiseAnd', work, below, 1));
  return asDType(
    mapped('multiply', work, mapped('add', work, below, mapped('less', work, scale / 2n, over)), scale),
    a.dtype,
  );
}

function rounded(a: View, decimals: number): View {
  const { dtype, shape } = a;
  if (dtype.kind !== Kind.Float)
    return decimals >= 0 ? copyOf(a) : roundedIntegers(a, 10n ** BigInt(Math.min(-decimals, 20)));
  const work = computedAs(dtype);
  const scale = Number(`1e${Math.min(Math.abs(decimals), decimals > 0 ? 400 : work === FLOAT32 ? 38 : 308)}`);
  const op = decimals === 0 ? 'rint' : decimals > 0 ? 'roundToFraction' : 'roundToMultiple';
  return mapOrDefer(
    op,
    work,
    dtype,
    shape,
    isFortran(a),
    decimals === 0 ? [a] : [a, scalarView(scale, work, 'decimals')],
  );
}

type RoundCall<T extends Timing> = <
  A extends ArrayInput,
  const O extends Takes<T, RoundOptions> | number | undefined = undefined,
>(
  a: A,
  options?: Checked<O, Takes<T, RoundOptions>>,
) => Gives<T, Mapped<DTypeOf<A>, A, AsOptions<O>>>;

/**
 * Each value rounded to some decimals. A half goes to the even digit, after the value has been scaled as a
 * float.
 *
 * @param a The values.
 * @returns An array of the same dtype. A JS scalar gives one.
 * @example
 * np.round([1.256, 2.5], 2); // => [1.26, 2.5]
 * np.round([1250, 1351], { decimals: -2 }); // => [1200, 1400]
 * @see numpy.round
 */
export const round: Heavy<'round', RoundCall<'now'>, RoundCall<'later'>> = define(
  {
    name: 'round',
    args: ['a'],
    options: ['out', 'decimals'],
    bare: 'decimals',
    relevant: ['a', 'out'],
    probes: ({ gappy, matrix }) => [[gappy], [matrix, { decimals: -1 }]],
    chains: true,
  },
  (value: unknown, options: Options) => {
    const result = rounded(toNumericView(value, 'a'), toInteger(options.decimals ?? 0, 'decimals'));
    const out = toOut(options.out, result.shape);
    if (out) checkCast(result.dtype, out.dtype, 'same_kind', 'out');
    return !out && isScalar(value) ? readElement(result, 0) : toArrayResult(result, out, options.out);
  },
);
