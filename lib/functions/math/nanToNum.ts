import type { MapOp } from '../../../types/addon.js';
import type { ArrayInput, DTypeOf, NoOptions, NumberInput } from '../../../types/arrays.js';
import type { Mapped } from '../../../types/functions.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import { toNumber, type Options } from '../../args/options.js';
import { mapOrDefer } from '../../compute/elementwise/deferred.js';
import { define } from '../../dispatch/define.js';
import { scalarView } from '../../memory/allocate.js';
import { copyOf } from '../../memory/copying.js';
import { BOOL, Kind, type DTypeInfo } from '../../view/dtypes.js';
import { isScalar, readElement } from '../../view/elements.js';
import { floatLimits } from '../../view/exactness.js';
import { isFortran, type View } from '../../view/view.js';

type NanToNumOptions = Optional<{
  /** What NaN becomes. Default: 0. */
  nan: NumberInput;
  /** What Infinity becomes. Default: the greatest finite value. */
  posinf: NumberInput;
  /** What -Infinity becomes. Default: the least finite value. */
  neginf: NumberInput;
}>;

type NanToNumCall<T extends Timing> = <A extends ArrayInput>(
  x: A,
  options?: Takes<T, NanToNumOptions>,
) => Gives<T, Mapped<DTypeOf<A>, A, NoOptions>>;

/**
 * A copy in which NaN and the infinities have become numbers.
 *
 * @param x The values.
 * @returns An array of the same dtype. A JS scalar gives one.
 * @example
 * np.nanToNum([1, NaN, Infinity], { posinf: 99 }); // => [1, 0, 99]
 * @see numpy.nan_to_num
 */
export const nanToNum: Heavy<'nanToNum', NanToNumCall<'now'>, NanToNumCall<'later'>> = define(
  {
    name: 'nanToNum',
    args: ['x'],
    options: ['nan', 'posinf', 'neginf'],
    relevant: ['x'],
    probes: ({ gappy }) => [[gappy], [gappy, { nan: 7 }]],
  },
  (value: unknown, options: Options) => {
    const x = toNumericView(value, 'x');
    const { dtype, shape } = x;
    const run = (op: MapOp, result: DTypeInfo, ...inputs: View[]): View =>
      mapOrDefer(op, dtype, result, shape, isFortran(x), inputs);
    const constant = (given: unknown, name: string): View => scalarView(toNumber(given, name), dtype, name);
    let result;
    if (dtype.kind === Kind.Float) {
      const { max } = floatLimits(dtype);
      result = run('clip', dtype, x, constant(-max, 'neginf'), constant(max, 'posinf'));
      result = run('replaceNan', dtype, result, constant(options.nan ?? 0, 'nan'));
      for (const [name, infinity] of [
        ['posinf', Infinity],
        ['neginf', -Infinity],
      ] as const)
        if (options[name] !== undefined)
          result = run(
            'select',
            dtype,
            run('equal', BOOL, x, constant(infinity, name)),
            constant(options[name], name),
            result,
          );
    }
    result ??= copyOf(x);
    return isScalar(value) ? readElement(result, 0) : wrap(result);
  },
);
