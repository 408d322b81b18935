// The streams of NumPy's legacy generator: `np.random.seed(42)` gives the same numbers in both.

import type { ArrayInput, Chosen, Given, NoOptions, Shape } from '../../types/arrays.js';
import type { DType, IntegerDType, Scalar, ScalarOf } from '../../types/dtypes.js';
import type { Optional } from '../../types/options.js';
import { isList, toShape } from '../args/axes.js';
import { toNumericView, toView } from '../args/operands.js';
import { either, optionalDType, type Options } from '../args/options.js';
import { allocate, allocateZeros } from '../array/allocate.js';
import { copyOf, flatRun, reshaped } from '../array/copying.js';
import { FLOAT64, INT64, Kind, UINT32, UINT64, type DTypeInfo } from '../array/dtypes.js';
import { isScalar, readElement, scalarView } from '../array/elements.js';
import { fitsInteger } from '../array/exactness.js';
import { wrap, type NDArray } from '../array/ndarray.js';
import { broadcastShapes, broadcastView } from '../array/reshaping.js';
import { MAX_DIMS, viewOfStorage, type View } from '../array/view.js';
import { defineUndispatched } from '../dispatch/define.js';
import { describe, expected, formatShape, typeError, ValueError } from '../errors.js';
import { addon } from '../native/addon.js';
import * as engine from '../native/engine.js';
import { compare } from './elementwise.js';
import { castExactly } from './indices.js';
import { foldAll } from './truth.js';

/** Each thread of the process has its own, seeded from the system on first use. */
let state: View | undefined;

function reseed(key: View, isKeyList: boolean): View {
  state = allocateZeros([addon.randomStateWords], UINT32);
  engine.seedRandom(Number(isKeyList), state, key);
  return state;
}

function generator(): View {
  return state ?? reseed(viewOfStorage(crypto.getRandomValues(new Uint32Array(8)), UINT32), true);
}

function seed(value: unknown): void {
  if (value === undefined || value === null) {
    state = undefined;
    return;
  }
  const given = toNumericView(value, 'seed');
  const key = given.size > 0 && given.shape.length <= 1 ? castExactly(given, UINT32) : undefined;
  if (!key)
    throw new ValueError(
      expected('seed', 'a whole number from 0 to 2^32 - 1, or a list of them', describe(value)),
    );
  reseed(flatRun(key), given.shape.length === 1 && (isList(value) || given.size > 1));
}

/** The result's shape: `size`, to which the parameters must broadcast, or else theirs. */
function toSize(size: unknown, first: View, second: View): readonly number[] {
  const natural = broadcastShapes(first.shape, second.shape, 'the second parameter');
  if (size === undefined) return natural;
  const shape = toShape(size, 'size');
  for (const parameter of [first, second])
    broadcastView(parameter, shape, `size ${formatShape(shape)}: a parameter`);
  return shape;
}

function rand(...lengths: unknown[]): unknown {
  const given = lengths.filter((length) => typeof length !== 'undefined').slice(0, -1);
  const result = allocate(toShape(given.length === 1 ? given[0] : given), FLOAT64);
  engine.fillUniform(flatRun(result), generator());
  return given.length === 0 ? result.data[0] : wrap(result);
}

function normal(givenLoc: unknown, givenScale: unknown, givenSize: unknown, options: Options): unknown {
  const parameters = [either(givenLoc, options, 'loc') ?? 0, either(givenScale, options, 'scale') ?? 1];
  const [loc, scale] = [toNumericView(parameters[0], 'loc'), toNumericView(parameters[1], 'scale')];
  if (scale.size > 0 && Number(foldAll('nanmin', scale)) < 0)
    throw new ValueError(expected('scale', '0 or more', 'a negative value'));
  const size = either(givenSize, options, 'size');
  const result = allocate(toSize(size, loc, scale), FLOAT64);
  engine.fillNormal(flatRun(result), generator());
  engine.map('multiply', FLOAT64, result, [scale, result]);
  engine.map('add', FLOAT64, result, [loc, result]);
  return size === undefined && parameters.every(isScalar) ? result.data[0] : wrap(result);
}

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

function randint(first: unknown, second: unknown, givenSize: unknown, options: Options): unknown {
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

type Drawn<D extends DType, Parameters, Size> = Size extends undefined
  ? [Parameters] extends [Scalar | undefined]
    ? ScalarOf[D]
    : NDArray<D>
  : NDArray<D>;
type NormalOptions = Optional<{ loc: ArrayInput; scale: ArrayInput; size: Shape }>;
type RandintOptions = Optional<{ high: ArrayInput; size: Shape; dtype: IntegerDType | 'bool' }>;

export interface Random {
  /** Restarts the stream from a 32-bit number or a list of them; with nothing, from the system. */
  readonly seed: (seed?: number | bigint | ArrayInput | null) => void;
  /** Uniform on [0, 1): one number, or an array with the given lengths. */
  readonly rand: {
    (): number;
    (shape: Shape): NDArray<'float64'>;
    (...lengths: number[]): NDArray<'float64'>;
  };
  /** Normal values of mean `loc` (0) and standard deviation `scale` (1). */
  readonly normal: {
    (loc: ArrayInput, scale: ArrayInput, size: Shape): NDArray<'float64'>;
    <L extends ArrayInput, S extends ArrayInput = number, const O extends NormalOptions = NoOptions>(
      loc: L,
      scale?: S,
      options?: O & NormalOptions,
    ): Drawn<'float64', L | S, Given<O, 'size'>>;
    <const O extends NormalOptions = NoOptions>(
      options?: O & NormalOptions,
    ): Drawn<'float64', Given<O, 'loc' | 'scale'>, Given<O, 'size'>>;
  };
  /** Integers in [low, high), or in [0, low) with no `high`. int64 by default. */
  readonly randint: {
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
  };
}

/** Not for secrets: its output can be predicted. */
export const random = Object.freeze({
  seed: defineUndispatched({ name: 'random.seed', args: [], optional: 1 }, seed),
  rand: defineUndispatched({ name: 'random.rand', args: [], optional: MAX_DIMS }, rand),
  normal: defineUndispatched(
    { name: 'random.normal', args: [], optional: 3, options: ['loc', 'scale', 'size'] },
    normal,
  ),
  randint: defineUndispatched(
    { name: 'random.randint', args: ['low'], optional: 2, options: ['high', 'size', 'dtype'] },
    randint,
  ),
}) as Random;
