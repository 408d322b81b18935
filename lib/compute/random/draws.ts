// Draws from distributions, with either kind of generator. A call that is refused leaves the state as it was.

import * as engine from '../../addon/engine.js';
import { runRoutine } from '../../addon/routines.js';
import { toShape } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toNumericView, toView } from '../../args/operands.js';
import { either, optionalDType, toFlag, type Options } from '../../args/options.js';
import { describe, expected, formatShape, OverflowError, typeError, ValueError } from '../../base/errors.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { copyOf, flatRun, reshaped } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import { FLOAT32, FLOAT64, INT64, Kind, UINT64, type DTypeInfo } from '../../view/dtypes.js';
import { isScalar, readElement } from '../../view/elements.js';
import { fitsInteger } from '../../view/exactness.js';
import { broadcastShapes, broadcastView } from '../../view/reshaping.js';
import { NO_AXES, type View } from '../../view/view.js';
import { compare } from '../elementwise/elementwise.js';
import { countTrue, foldAll } from '../numeric/fold-all.js';
import { castExactly } from '../indexing/indices.js';
import { isLegacy } from './random.js';

type Fill = (out: View, state: View) => unknown;

export function drawn(state: View, fill: Fill, shape: readonly number[], dtype = FLOAT64): View {
  const result = allocate(shape, dtype);
  fill(flatRun(result), state);
  return result;
}

/** The result's shape: `size`, to which the parameters must broadcast, or else theirs. */
function toSize(size: unknown, first: View, second = first): readonly number[] {
  const natural = broadcastShapes(first.shape, second.shape, 'the second parameter');
  if (size === undefined) return natural;
  const shape = toShape(size, 'size');
  for (const parameter of [first, second])
    broadcastView(parameter, shape, `size ${formatShape(shape)}: a parameter`);
  return shape;
}

function toResult(result: View, size: unknown, parameters: readonly unknown[]): unknown {
  return size === undefined && parameters.every(isScalar) ? readElement(result, 0) : wrap(result);
}

function toScale(value: unknown): View {
  const scale = toNumericView(value, 'scale');
  if (scale.size > 0 && Number(foldAll('nanmin', scale)) < 0)
    throw new ValueError(expected('scale', '0 or more', 'a negative value'));
  return scale;
}

/** In place. */
function stretched(values: View, scale: View, start?: View): View {
  engine.map('multiply', FLOAT64, values, [scale, values]);
  return start ? engine.map('add', FLOAT64, values, [start, values]) : values;
}

/** For functions that take the lengths as separate arguments, or as one list. The options come last. */
export function drawWithLengths(state: View, lengths: readonly unknown[], fill: Fill): unknown {
  const given = lengths.filter((length) => length !== undefined).slice(0, -1);
  const result = drawn(state, fill, toShape(given.length === 1 ? given[0] : given));
  return given.length === 0 ? result.at(0) : wrap(result);
}

function drawStandard(state: View, fill: Fill, size: unknown, dtype: DTypeInfo): unknown {
  return toResult(drawn(state, fill, size === undefined ? NO_AXES : toShape(size, 'size'), dtype), size, []);
}

export function drawRandom(state: View, size: unknown, options: Options): unknown {
  const dtype = optionalDType(options.dtype) ?? FLOAT64;
  if (dtype !== FLOAT64 && dtype !== FLOAT32)
    throw typeError(expected('dtype', 'float32 or float64', dtype.name));
  return drawStandard(state, engine.fillUniform, either(size, options, 'size'), dtype);
}

export function drawStandardNormal(state: View, size: unknown, options: Options): unknown {
  return drawStandard(state, engine.fillNormal, either(size, options, 'size'), FLOAT64);
}

export function drawUniform(
  state: View,
  first: unknown,
  second: unknown,
  third: unknown,
  options: Options,
): unknown {
  const bounds = [either(first, options, 'low') ?? 0, either(second, options, 'high') ?? 1];
  const [low, high] = [toNumericView(bounds[0], 'low'), toNumericView(bounds[1], 'high')];
  const widths = mapped('subtract', FLOAT64, high, low);
  if (countTrue(mapped('isfinite', FLOAT64, widths)) < widths.size)
    throw new OverflowError(expected('high', 'a finite distance from low', 'one that is not'));
  if (!isLegacy(state) && widths.size > 0 && Number(foldAll('min', widths)) < 0)
    throw new ValueError('high: must not be below low');
  const size = either(third, options, 'size');
  return toResult(
    stretched(drawn(state, engine.fillUniform, toSize(size, low, high)), widths, low),
    size,
    bounds,
  );
}

export function drawNormal(
  state: View,
  first: unknown,
  second: unknown,
  third: unknown,
  options: Options,
): unknown {
  const parameters = [either(first, options, 'loc') ?? 0, either(second, options, 'scale') ?? 1];
  const [loc, scale] = [toNumericView(parameters[0], 'loc'), toScale(parameters[1])];
  const size = either(third, options, 'size');
  return toResult(
    stretched(drawn(state, engine.fillNormal, toSize(size, loc, scale)), scale, loc),
    size,
    parameters,
  );
}

export function drawExponential(state: View, first: unknown, second: unknown, options: Options): unknown {
  const given = either(first, options, 'scale') ?? 1;
  const [scale, size] = [toScale(given), either(second, options, 'size')];
  const values = drawn(state, (out) => runRoutine('fillExponential', out, state), toSize(size, scale));
  return toResult(stretched(values, scale), size, [given]);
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

export function drawIntegers(
  state: View,
  first: unknown,
  second: unknown,
  third: unknown,
  options: Options,
): unknown {
  const dtype = optionalDType(options.dtype) ?? INT64;
  if (dtype.kind >= Kind.Float) throw typeError(expected('dtype', 'an integer dtype or bool', dtype.name));
  const high = either(second, options, 'high') ?? undefined;
  const bounds = high === undefined ? [0, first] : [first, high];
  const endpoint = toFlag(options.endpoint, 'endpoint');
  const [lowest, highest] = [
    toBound(bounds[0], 0, dtype, 'low'),
    toBound(bounds[1], endpoint ? 0 : 1, dtype, 'high'),
  ];
  const size = either(third, options, 'size');
  const result = allocate(toSize(size, lowest, highest), dtype);
  if (result.size > 0 && foldAll('any', compare('less', highest, lowest)) === 1)
    throw new ValueError(endpoint ? 'high: must not be below low' : 'high: must be above low');
  const spans = mapped('subtract', UINT64, highest, lowest);
  engine.fillIntegers(
    flatRun(result),
    state,
    reshaped(broadcastView(spans, result.shape, 'high'), [result.size]),
  );
  return toResult(engine.map('add', dtype, result, [lowest, result]), size, bounds);
}
