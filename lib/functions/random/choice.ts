import * as engine from '../../addon/engine.js';
import type { ArrayInput, DTypeOf, Given, NoOptions, Shape } from '../../../types/arrays.js';
import type { Scalar } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import { toShape } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toNumericView, toView } from '../../args/operands.js';
import { either, toCount, toFlag, type Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { generator, randomOrder, uniformValues, type Drawn } from '../../compute/random.js';
import { countTrue, foldAll } from '../../compute/fold-all.js';
import { scatterInto } from '../../compute/scatter.js';
import { findPlaces } from '../../compute/sorting.js';
import { takeAlong } from '../../compute/take.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { copyOf, reshaped } from '../../memory/copying.js';
import { mapped, runningSum } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { FLOAT64, floatOf, INT64, OBJECT, UINT64 } from '../../view/dtypes.js';
import { isScalar, readElement, toNested } from '../../view/elements.js';
import { floatLimits } from '../../view/exactness.js';
import { broadcastView, sliceAxis } from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import { NO_AXES, sameShape, sizeOf, viewOfStorage, type View } from '../../view/view.js';

function toChances(p: unknown, length: number): View {
  const given = toNumericView(p, 'p');
  if (!sameShape(given.shape, [length]))
    throw new ValueError(expected('p', `shape [${length}]`, formatShape(given.shape)));
  const chances = copyOf(given, FLOAT64);
  const total = foldAll('sum', chances) as number;
  if (
    Math.abs(total - 1) <= Math.sqrt(floatLimits(floatOf(given.dtype)).eps) &&
    (foldAll('min', chances) as number) >= 0
  )
    return chances;
  throw new ValueError(expected('p', 'values of 0 or more that add up to 1', `a total of ${total}`));
}

function drawBy(chances: View, count: number): View {
  const running = runningSum(chances, FLOAT64);
  return findPlaces(
    mapped('divide', FLOAT64, running, sliceView(running, [-1])),
    uniformValues([count]),
    true,
  );
}

/** Draws as many as are missing, keeps the first of each, and goes on without those. */
function drawDistinct(chances: View, count: number): View {
  if (countTrue(chances) < count)
    throw new ValueError(expected('p', `at least ${count} values above 0`, String(countTrue(chances))));
  const found = new Set<bigint>();
  while (found.size < count) {
    const drawn = drawBy(chances, count - found.size);
    for (const position of toNested(drawn) as bigint[]) found.add(position);
    scatterInto(chances, [drawn], scalarView(0, FLOAT64, 'p'));
  }
  return viewOfStorage(BigInt64Array.from(found), INT64);
}

type ChoiceOptions = Optional<{ size: Shape; replace: boolean; p: ArrayInput }>;
type Pool<A> = A extends Scalar ? 'int64' : DTypeOf<A>;

/**
 * A random sample from a 1-D array.
 *
 * @param a The array, or a count n for the numbers from 0 to n - 1.
 * @param [size] The same as the option.
 * @param options.size The result's shape. Default: none, for one element.
 * @param options.replace Whether an element can be drawn again. Default: true.
 * @param options.p The probability of each element. Default: all equal.
 * @returns An array of `a`'s dtype, or a JS scalar if there is no `size`.
 * @throws {ValueError} If `p` does not add up to 1, or too many distinct elements are asked for.
 * @example
 * np.sort(np.random.choice([7, 8], 2, { replace: false })); // => [7, 8]
 * @see numpy.random.choice
 */
export const choice: {
  <A extends ArrayInput>(a: A, size: Shape, options?: ChoiceOptions): NDArray<Pool<A>>;
  <A extends ArrayInput, const O extends ChoiceOptions = NoOptions>(
    a: A,
    options?: O & ChoiceOptions,
  ): Drawn<Pool<A>, number, Given<O, 'size'>>;
} = defineUndispatched(
  { name: 'random.choice', args: ['a'], optional: 1, options: ['size', 'replace', 'p'] },
  (a: unknown, givenSize: unknown, options: Options) => {
    const pool = isScalar(a)
      ? undefined
      : toView(a, 'a', Array.isArray(a) && typeof a[0] === 'string' ? OBJECT : undefined);
    if (pool && pool.shape.length !== 1)
      throw new ValueError(expected('a', 'one axis', `shape ${formatShape(pool.shape)}`));
    const length = pool?.size ?? toCount(a, 'a');
    const size = either(givenSize, options, 'size');
    const shape = size === undefined ? NO_AXES : toShape(size, 'size');
    const [count, replaces] = [sizeOf(shape), toFlag(options.replace, 'replace', true)];
    if (replaces ? length === 0 && count > 0 : count > length)
      throw new ValueError(
        expected('size', `no more than can be drawn from ${length} elements`, String(count)),
      );
    const chances = options.p === undefined ? undefined : toChances(options.p, length);
    let positions;
    if (chances) positions = replaces ? drawBy(chances, count) : drawDistinct(chances, count);
    else if (!replaces) positions = copyOf(sliceAxis(randomOrder(length), 0, 0, count));
    else
      positions = engine.fillIntegers(
        allocate([count], INT64),
        generator(),
        broadcastView(scalarView(Math.max(0, length - 1), UINT64, 'a'), [count], 'a'),
      );
    const result = reshaped(pool ? takeAlong(pool, positions) : positions, shape);
    return size === undefined ? readElement(result, result.offset) : wrap(result);
  },
);
