// The functions that `derive: true` gives a type. Each is written on the public, dispatching
// functions, and reads nothing of an array but its `shape` and, if it has one, its `dtype`.

import { isAbsent, toAxes, toAxis } from '../args/axes.js';
import { toView } from '../args/operands.js';
import { toCount, toNumber, type Options } from '../args/options.js';
import { wrap } from '../array/ndarray.js';
import { allAxes } from '../array/reshaping.js';
import { sameShape } from '../array/view.js';
import { builtIns } from '../dispatch/define.js';
import { derivations } from '../dispatch/resolve.js';
import { takerOf } from '../dispatch/takers.js';
import { attribute, className, expected, typeError } from '../errors.js';
import { arrayFunction } from '../protocol.js';
import { progression } from './indices.js';
import { expandedShape, squeezedShape, toMovedAxes } from './shaping.js';

function call(name: string, ...args: unknown[]): unknown {
  return builtIns.get(name)?.(...args);
}

function shapeOf(a: unknown): readonly number[] {
  if (!takerOf(a, arrayFunction)) return toView(a, 'a').shape;
  const { shape } = a as { shape?: unknown };
  if (Array.isArray(shape)) return shape as number[];
  throw typeError(`${className(a as object)} needs a shape property for its functions to be derived`);
}

function reshaped(a: unknown, change: (shape: readonly number[]) => readonly number[]): unknown {
  const shape = shapeOf(a);
  const wanted = change(shape);
  return sameShape(shape, wanted) ? a : call('reshape', a, wanted);
}

function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

function flat(a: unknown): unknown {
  return reshaped(a, (shape) => [sizeOf(shape)]);
}

function derive(name: string, needs: readonly string[], run: (...args: never[]) => unknown): void {
  derivations.set(name, {
    needs,
    run(...args) {
      try {
        return run(...args);
      } catch (error) {
        throw attribute(error, name);
      }
    },
  });
}

derive('ravel', ['reshape'], (a: unknown, options: Options) =>
  call('reshape', a, [sizeOf(shapeOf(a))], options),
);
derive('expandDims', ['reshape'], (a: unknown, axis: unknown) =>
  reshaped(a, (shape) => expandedShape(shape, axis)),
);
derive('squeeze', ['reshape'], (a: unknown, { axis }: Options) =>
  reshaped(a, (shape) => squeezedShape(shape, axis)),
);
derive('moveaxis', ['transpose'], (a: unknown, from: unknown, to: unknown) =>
  call('transpose', a, toMovedAxes(shapeOf(a).length, from, to)),
);

function deriveJoin(
  name: string,
  change: (shape: readonly number[], options: Options) => readonly number[],
  axisOf: (first: readonly number[], options: Options) => unknown,
): void {
  derive(name, ['concatenate', 'reshape'], (arrays: unknown, options: Options) => {
    if (!Array.isArray(arrays))
      throw typeError(expected('arrays', 'a list of arrays', className(arrays as object)));
    const parts = arrays.map((part) => reshaped(part, (shape) => change(shape, options)));
    return call('concatenate', parts, { ...options, axis: axisOf(shapeOf(parts[0]), options) });
  });
}

deriveJoin(
  'stack',
  (shape, { axis = 0 }) => expandedShape(shape, axis),
  (first, { axis = 0 }) => toAxis(axis, first.length),
);
deriveJoin(
  'hstack',
  (shape) => (shape.length === 0 ? [1] : shape),
  (first) => (first.length > 1 ? 1 : 0),
);
deriveJoin(
  'vstack',
  (shape) => (shape.length < 2 ? [1, sizeOf(shape)] : shape),
  () => 0,
);
deriveJoin(
  'columnStack',
  (shape) => (shape.length < 2 ? [sizeOf(shape), 1] : shape),
  () => 1,
);
derive('append', ['concatenate', 'reshape'], (arr: unknown, values: unknown, { axis }: Options) =>
  isAbsent(axis)
    ? call('concatenate', [flat(arr), flat(values)], { axis: 0 })
    : call('concatenate', [arr, values], { axis }),
);

for (const [name, ufunc] of Object.entries({
  sum: 'add',
  prod: 'multiply',
  min: 'minimum',
  max: 'maximum',
  any: 'logicalOr',
  all: 'logicalAnd',
})) {
  derive(name, [`${ufunc}.reduce`], (a: unknown, options: Options) =>
    call(`${ufunc}.reduce`, a, { axis: null, ...options }),
  );
}

for (const [name, ufunc] of Object.entries({ cumsum: 'add', cumprod: 'multiply' })) {
  derive(name, [`${ufunc}.accumulate`, 'reshape'], (a: unknown, options: Options) =>
    call(`${ufunc}.accumulate`, isAbsent(options.axis) ? flat(a) : a, {
      ...options,
      axis: options.axis ?? 0,
    }),
  );
}

function countTerms(a: unknown, { axis, keepdims, where }: Options): unknown {
  const shape = shapeOf(a);
  if (where !== undefined)
    return call('sum', call('broadcastTo', where, shape), { axis, keepdims, dtype: 'float64' });
  return sizeOf(isAbsent(axis) ? shape : toAxes(axis, shape.length).map((i) => shape[i]));
}

derive('mean', ['sum', 'divide'], (a: unknown, { out, ...options }: Options) => {
  // An integer total could wrap, and would be a bigint besides.
  const { dtype } = a as { dtype?: unknown };
  const widened = typeof dtype === 'string' && /int|bool/.test(dtype) ? { dtype: 'float64' } : {};
  return call('divide', call('sum', a, { ...widened, ...options }), countTerms(a, options), { out });
});

derive(
  'var',
  ['mean', 'sum', 'subtract', 'multiply', 'divide'],
  (a: unknown, { out, ddof, correction, mean, ...options }: Options) => {
    const deviations = call('subtract', a, mean ?? call('mean', a, { ...options, keepdims: true }));
    const freedom = call(
      'maximum',
      call('subtract', countTerms(a, options), toNumber(ddof ?? correction ?? 0, 'ddof')),
      0,
    );
    return call('divide', call('sum', call('multiply', deviations, deviations), options), freedom, { out });
  },
);

derive('std', ['var', 'sqrt'], (a: unknown, { out, ...options }: Options) =>
  call('sqrt', call('var', a, options), { out }),
);

function takeRange(a: unknown, axis: number, start: number, count: number, step = 1): unknown {
  return call('take', a, wrap(progression(start, count, step)), { axis });
}

derive('flip', ['take'], (a: unknown, { axis }: Options) => {
  const shape = shapeOf(a);
  return (isAbsent(axis) ? allAxes(shape.length) : toAxes(axis, shape.length)).reduce(
    (flipped, i) => takeRange(flipped, i, shape[i] - 1, shape[i], -1),
    a,
  );
});

derive('delete', ['take'], (arr: unknown, obj: unknown, { axis }: Options) => {
  const shape = shapeOf(arr);
  const length = isAbsent(axis) ? sizeOf(shape) : shape[toAxis(axis, shape.length)];
  return call('take', arr, call('delete', wrap(progression(0, length)), obj), { axis });
});

derive('diff', ['take', 'subtract'], (a: unknown, { n = 1, axis = -1, prepend, append }: Options) => {
  const shape = shapeOf(a);
  if (prepend !== undefined || append !== undefined) {
    throw typeError('prepend and append are not derived; concatenate first');
  }
  const along = toAxis(axis, shape.length);
  let result = a;
  for (let length = shape[along] - 1; length >= Math.max(0, shape[along] - toCount(n, 'n')); length--) {
    result = call('subtract', takeRange(result, along, 1, length), takeRange(result, along, 0, length));
  }
  return result;
});

// With no export, the bundler would take this for CommonJS, and wrap all that it imports to match.
export {};
