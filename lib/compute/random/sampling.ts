// Random samples and orders, with either kind of generator.

import * as engine from '../../addon/engine.js';
import { runRoutine } from '../../addon/routines.js';
import { toTarget } from '../../args/arrays.js';
import { toAxis, toShape } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toNumericView, toView } from '../../args/operands.js';
import { either, toCount, toFlag, unwrapNumber, type Options } from '../../args/options.js';
import { expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { copyInto, copyOf, reshaped } from '../../memory/copying.js';
import { mapped, runningSum } from '../../memory/mapping.js';
import { FLOAT64, floatOf, INT64, OBJECT, UINT64 } from '../../view/dtypes.js';
import { isScalar, readElement, toNested } from '../../view/elements.js';
import { floatLimits } from '../../view/exactness.js';
import { broadcastView, sliceAxis } from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import { NO_AXES, sameShape, sizeOf, viewOfStorage, type View } from '../../view/view.js';
import { drawn } from './draws.js';
import { countTrue, foldAll } from '../numeric/fold-all.js';
import { progression } from '../indexing/indices.js';
import { isLegacy } from './random.js';
import { scatterInto } from '../indexing/scatter.js';
import { findPlaces } from '../ordering/sorting.js';
import { takeAlong } from '../indexing/take.js';

/** The positions from 0, in random order. */
function randomOrder(state: View, count: number): View {
  const order = progression(0, count);
  runRoutine('shuffle', order, state);
  return order;
}

function shuffledCopy(state: View, a: View, { axis = 0 }: Options): View {
  if (a.shape.length === 0) throw typeError(expected('x', 'at least one axis', 'a 0-d array'));
  const along = toAxis(axis, a.shape.length);
  if (a.shape.length > 1 || a.dtype.bytes < 8 || a.dtype === OBJECT)
    return takeAlong(a, randomOrder(state, a.shape[along]), along);
  const copy = copyOf(a);
  runRoutine('shuffle', copy, state);
  return copy;
}

function toPool(value: unknown, argument: string): View {
  return toView(value, argument, Array.isArray(value) && typeof value[0] === 'string' ? OBJECT : undefined);
}

export function drawPermutation(state: View, x: unknown, options: Options): unknown {
  return wrap(
    isScalar(x) ? randomOrder(state, toCount(x, 'x')) : shuffledCopy(state, toPool(x, 'x'), options),
  );
}

export function shuffleInPlace(state: View, x: unknown, options: Options): void {
  const target = Array.isArray(x) ? viewOfStorage(x, OBJECT) : toTarget(x, 'x');
  copyInto(target, shuffledCopy(state, target, options));
}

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

function drawBy(state: View, chances: View, count: number): View {
  const running = runningSum(chances, FLOAT64);
  return findPlaces(
    mapped('divide', FLOAT64, running, sliceView(running, [-1])),
    drawn(state, engine.fillUniform, [count]),
    true,
  );
}

/** Draws as many as are missing, keeps the first of each, and goes on without those. */
function drawDistinct(state: View, chances: View, count: number): View {
  if (countTrue(chances) < count)
    throw new ValueError(expected('p', `at least ${count} values above 0`, String(countTrue(chances))));
  const found = new Set<bigint>();
  while (found.size < count) {
    const positions = drawBy(state, chances, count - found.size);
    for (const position of toNested(positions) as bigint[]) found.add(position);
    scatterInto(chances, [positions], scalarView(0, FLOAT64, 'p'));
  }
  return viewOfStorage(BigInt64Array.from(found), INT64);
}

function drawPositions(state: View, length: number, count: number, options: Options): View {
  const [replaces, shuffles] = [
    toFlag(options.replace, 'replace', true),
    toFlag(options.shuffle, 'shuffle', true),
  ];
  if (replaces ? length === 0 && count > 0 : count > length)
    throw new ValueError(
      expected('size', `no more than can be drawn from ${length} elements`, String(count)),
    );
  if (options.p !== undefined)
    return (replaces ? drawBy : drawDistinct)(state, toChances(options.p, length), count);
  if (!replaces && isLegacy(state)) return copyOf(sliceAxis(randomOrder(state, length), 0, 0, count));
  const positions = allocate([count], INT64);
  if (replaces)
    engine.fillIntegers(
      positions,
      state,
      broadcastView(scalarView(Math.max(0, length - 1), UINT64, 'a'), [count], 'a'),
    );
  else runRoutine('fillDistinct', positions, state, length, shuffles);
  return positions;
}

export function drawChoice(state: View, a: unknown, givenSize: unknown, options: Options): unknown {
  const pool = isScalar(unwrapNumber(a)) ? undefined : toPool(a, 'a');
  if (pool && pool.shape.length !== 1 && isLegacy(state))
    throw new ValueError(expected('a', 'one axis', `shape ${formatShape(pool.shape)}`));
  const poolShape = pool?.shape ?? [toCount(a, 'a')];
  const axis = toAxis(options.axis ?? 0, poolShape.length);
  const size = either(givenSize, options, 'size');
  const shape = size === undefined ? NO_AXES : toShape(size, 'size');
  const positions = drawPositions(state, poolShape[axis], sizeOf(shape), options);
  const result = reshaped(pool ? takeAlong(pool, positions, axis) : positions, [
    ...poolShape.slice(0, axis),
    ...shape,
    ...poolShape.slice(axis + 1),
  ]);
  return size === undefined && poolShape.length === 1 ? readElement(result, result.offset) : wrap(result);
}
