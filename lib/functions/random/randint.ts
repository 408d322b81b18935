import type { ArrayInput, Chosen, Given, NoOptions, Shape } from '../../../types/arrays.js';
import type { IntegerDType } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import * as engine from '../../addon/engine.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { either, optionalDType, type Options } from '../../args/options.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { compare } from '../../compute/elementwise.js';
import { castExactly } from '../../compute/indices.js';
import { generator, toSize, type Drawn } from '../../compute/random.js';
import { foldAll } from '../../compute/fold-all.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { copyOf, flatRun, reshaped } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { INT64, Kind, UINT64, type DTypeInfo } from '../../view/dtypes.js';
import { isScalar, readElement } from '../../view/elements.js';
import { fitsInteger } from '../../view/exactness.js';
import { broadcastShapes, broadcastView } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';

/** A bound less `below`, in the result's dtype. The upper bound itself may be one too many for it. */
function toBound(value: unknown, below: 0 | 1, dtype: DTypeInfo, argument: string): View {
  let bound;
  if (typeof value === 'bigint' || Number.isInteger(value)) {
    const whole = BigInt(value as number) - BigInt(below);
    bound = fitsInteger(whole, dtype) ? scalarView(whole, dtype, argument) : undefined;
  } else {
    const given = toView(value, argument);
    const wide = castExactly(given, given.dtype === UINT64 ? UINT64 : INT64);
    const lowered =
      wide &&
      engine.map('subtract', wide.dtype, copyOf(wide), [wide, scalarView(below, wide.dtype, argument)]);
    bound =
      lowered && foldAll('all', compare('lessEqual', lowered, wide)) === 1
        ? castExactly(lowered, dtype)
        : undefined;
  }
  if (bound) return bound;
  throw new ValueError(
    expected(argument, `whole numbers that bound a range of ${dtype.name}`, describe(value)),
  );
}

function draw(first: unknown, second: unknown, givenSize: unknown, options: Options): unknown {
  const dtype = optionalDType(options.dtype) ?? INT64;
  if (dtype.kind >= Kind.Float) throw typeError(expected('dtype', 'an integer dtype or bool', dtype.name));
  const high = either(second, options, 'high') ?? undefined;
  const bounds = high === undefined ? [0, first] : [first, high];
  const [lowest, highest] = [toBound(bounds[0], 0, dtype, 'low'), toBound(bounds[1], 1, dtype, 'high')];
  const size = either(givenSize, options, 'size');
  const result = allocate(toSize(size, lowest, highest), dtype);
  if (result.size > 0 && foldAll('any', compare('less', highest, lowest)) === 1)
    throw new ValueError('high: must be above low');
  const spans = engine.map(
    'subtract',
    UINT64,
    allocate(broadcastShapes(lowest.shape, highest.shape, 'high'), UINT64),
    [highest, lowest],
  );
  engine.fillIntegers(
    flatRun(result),
    generator(),
    reshaped(broadcastView(spans, result.shape, 'high'), [result.size]),
  );
  engine.map('add', dtype, result, [lowest, result]);
  return size === undefined && bounds.every(isScalar) ? readElement(result, 0) : wrap(result);
}

type RandintOptions = Optional<{ high: ArrayInput; size: Shape; dtype: IntegerDType | 'bool' }>;

/**
 * Whole numbers from `low` up to but not including `high`, each as likely as the next.
 *
 * @param low The least value; or with no `high`, the bound above values that start at 0.
 * @param [high] The same as the option.
 * @param [size] The same as the option.
 * @param options.high The bound above the values. Default: none.
 * @param options.size The result's shape. Default: that of the parameters.
 * @param options.dtype An integer dtype, or bool. Default: int64.
 * @returns An array, or a JS scalar if the parameters are JS scalars and there is no `size`.
 * @throws {ValueError} If `high` is not above `low`, or the dtype does not hold the range.
 * @example
 * np.random.randint(5, 6, 2); // => [5n, 5n]
 * @see numpy.random.randint
 */
export const randint: {
  <const O extends RandintOptions = NoOptions>(
    low: ArrayInput,
    high: ArrayInput | null,
    size: Shape,
    options?: O & RandintOptions,
  ): NDArray<Chosen<O, 'int64'>>;
  <L extends ArrayInput, H extends ArrayInput, const O extends RandintOptions = NoOptions>(
    low: L,
    high: H,
    options?: O & RandintOptions,
  ): Drawn<Chosen<O, 'int64'>, L | H, Given<O, 'size'>>;
  <L extends ArrayInput, const O extends RandintOptions = NoOptions>(
    low: L,
    options?: O & RandintOptions,
  ): Drawn<Chosen<O, 'int64'>, L | Given<O, 'high'>, Given<O, 'size'>>;
} = defineUndispatched(
  { name: 'random.randint', args: ['low'], optional: 2, options: ['high', 'size', 'dtype'] },
  draw,
);
