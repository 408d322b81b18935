// np.sum, np.cumsum, np.insert and their families on Vectors. No value under a null is ever read as data.

import * as arrow from 'apache-arrow';
import * as np from '../index.js';

import { keyConverters } from '../args/registrations.js';
import { attribute, expected, formatShape, typeError } from '../base/errors.js';
import { folds, foldsValues, type FoldDefinition } from '../dispatch/definitions.js';
import { columnOf, firstNull, validityOf, vectorOf, type AnyVector, type Column } from './columns.js';
import { recordColumnOf } from './keys.js';
import { isVector } from './types.js';

type Func = (...args: unknown[]) => unknown;

/** Each with the term that changes no result. Adding -0 changes no total, not even -0. */
const SCANS = { cumsum: -0, nancumsum: -0, cumulativeSum: -0, cumprod: 1, nancumprod: 1, cumulativeProd: 1 };

type Results = Record<'sum' | 'prod' | 'nansum' | 'nanprod', number | bigint> &
  Record<'min' | 'max' | 'nanmin' | 'nanmax', np.Scalar> &
  Record<
    'mean' | 'var' | 'std' | 'nanmean' | 'nanvar' | 'nanstd' | 'median' | 'nanmedian' | 'countNonzero',
    number
  > &
  Record<'count' | 'countDistinct' | 'skew' | 'kurtosis', number> &
  Record<'argmin' | 'argmax' | 'nanargmin' | 'nanargmax', number> &
  Record<'any' | 'all', boolean> &
  Record<
    'cumsum' | 'cumprod' | 'nancumsum' | 'nancumprod' | 'cumulativeSum' | 'cumulativeProd',
    arrow.Vector
  >;

declare module 'apache-arrow' {
  interface Vector<T extends arrow.DataType> {
    /** What ndfold's functions give for a Vector, after `registerArrow`. */
    readonly [np.resultTypes]?: Results & Record<'insert' | 'delete', arrow.Vector<T>>;
  }
}

function call(name: string, ...args: unknown[]): unknown {
  return (Reflect.get(np, name) as Func)(...args);
}

/** For functions that have no rule for nulls, and for positions and masks. */
function toNDArray(vector: AnyVector, argument = 'a'): np.NDArray {
  const column = columnOf(vector, argument);
  const position = firstNull(column);
  if (position === undefined) return column.values;
  throw new np.ValueError(
    expected(argument, 'a Vector with no null', `one at row ${position} (fromArrow can fill them)`),
  );
}

function plain(value: unknown, argument: string): unknown {
  return isVector(value) ? toNDArray(value, argument) : value;
}

function plainKey(value: unknown): unknown {
  return isVector(value) ? recordColumnOf(value, 'by') : value;
}

/** Vectors in the options become arrays, or the call would come back here. */
function plainOptions({ out, ...options }: np.Kwargs): np.Kwargs {
  if (isVector(out)) throw typeError(expected('out', 'an NDArray or a typed array', 'a Vector'));
  return {
    ...Object.fromEntries(
      Object.entries(options).map(([name, value]) => [
        name,
        name === 'by' ? plainKey(value) : plain(value, name),
      ]),
    ),
    out,
  };
}

/** `run` is for a call whose first argument is a Vector. Errors are named once, whoever raises them. */
function implement(name: string, run: (column: Column, ...rest: never[]) => () => unknown): [string, Func] {
  const prepare = (first: unknown, ...rest: unknown[]): (() => unknown) => {
    const options = plainOptions(rest.pop() as np.Kwargs);
    if (isVector(first)) return run(columnOf(first, 'a'), ...([...rest, options] as never[]));
    const others = rest.map((value) => plain(value, 'argument'));
    return () => call(name, first, ...others, options);
  };
  return [
    name,
    (first, ...rest) => {
      let finish;
      try {
        finish = prepare(first, ...rest);
      } catch (error) {
        throw attribute(error, name);
      }
      return finish();
    },
  ];
}

function isGrouped({ by, window }: np.Kwargs): boolean {
  return by !== undefined || window !== undefined;
}

function keptKey(by: unknown, valid: np.NDArray): unknown {
  return by === undefined
    ? by
    : (by instanceof np.Categorical ? by : np.categorical(by as np.KeyInput)).mask(valid);
}

/** A null leaves its group, but keeps its place in a window. */
function reduceGrouped(
  name: string,
  { values, valid }: Column & { valid: np.NDArray },
  rest: unknown[],
  options: np.Kwargs,
): unknown {
  const where = options.where as np.ArrayInput | undefined;
  if (options.window === undefined) {
    const kept = (option: unknown): unknown =>
      option === undefined ? option : np.broadcastTo(option as np.ArrayInput, values.shape).mask(valid);
    return call(name, values.mask(valid), ...rest, {
      ...options,
      by: keptKey(options.by, valid),
      where: kept(where),
      weights: kept(options.weights),
    });
  }
  const { fold, options: taken } = folds().get(name) as FoldDefinition;
  if (taken?.includes('where'))
    return call(name, values, ...rest, { ...options, where: np.logicalAnd(valid, where ?? true) });
  const skipping = fold.skipsNan ? name : fold.nanForm;
  if (
    skipping === undefined ||
    (!fold.skipsNan && np.any(np.logicalAnd(valid, np.isnan(values)))) ||
    values.dtype.endsWith('int64')
  )
    throw typeError(
      `${name}: window is not supported for this Vector, which has nulls; fromArrow turns them into NaN`,
    );
  return call(skipping, np.where(valid, values, NaN), ...rest, options);
}

function quantiles(name: string): [string, Func] {
  return implement(
    name,
    ({ values, valid }, q: unknown, options: np.Kwargs) =>
      () =>
        valid ? reduceGrouped(name, { values, valid }, [q], options) : call(name, values, q, options),
  );
}

function reduction(name: string): [string, Func] {
  return implement(name, ({ values, valid }, options: np.Kwargs) => {
    if (!valid) return () => call(name, values, options);
    if (isGrouped(options)) return () => reduceGrouped(name, { values, valid }, [], options);
    const kept = (option: unknown): unknown =>
      option === undefined ? option : np.broadcastTo(option as np.ArrayInput, values.shape).mask(valid);
    const keptOptions = { ...options, where: kept(options.where), mean: kept(options.mean) };
    return () => call(name, values.mask(valid), keptOptions);
  });
}

function position(name: string): [string, Func] {
  return implement(name, ({ values, valid }, options: np.Kwargs) => () => {
    if (!valid) return call(name, values, options);
    if (options.window !== undefined) return reduceGrouped(name, { values, valid }, [], options);
    const { out } = options as { out?: np.Out };
    const among = call(name, values.mask(valid), {
      ...options,
      by: keptKey(options.by, valid),
      out: undefined,
    }) as np.NDArray | number;
    const found = np.take(np.flatnonzero(valid), np.asarray(among), { out });
    return typeof among === 'number' && !out ? Number(found) : found;
  });
}

function refuseOut({ out }: np.Kwargs): void {
  if (out !== undefined) throw typeError('out: not supported for a Vector, whose result is a new Vector');
}

function scan([name, identity]: [string, number]): [string, Func] {
  return implement(name, ({ values, valid }, options: np.Kwargs) => {
    refuseOut(options);
    const neutral = np.array(identity, { dtype: values.dtype });
    return () => {
      const totals = call(name, valid ? np.where(valid, values, neutral) : values, options) as np.NDArray;
      return vectorOf({
        values: totals,
        valid: valid && totals.size > valid.size ? np.append(true, valid) : valid,
      });
    };
  });
}

/** What is inserted may be null too: alone, in a list, or in a Vector. */
function insertedColumn(values: unknown, dtype: np.DType): Column {
  if (isVector(values)) return columnOf(values, 'values');
  const items: unknown[] = Array.isArray(values) ? values : [values];
  if (!items.includes(null))
    return { values: np.asarray(values as np.ArrayInput, { dtype }), valid: undefined };
  const shape = Array.isArray(values) ? [items.length] : [];
  return {
    values: np
      .array(
        items.map((item) => (item === null ? 0 : item) as np.ArrayInput),
        { dtype },
      )
      .reshape(shape),
    valid: np.array(items.map((item) => item !== null)).reshape(shape),
  };
}

const insert = implement('insert', (column, obj: unknown, values: unknown, options: np.Kwargs) => {
  refuseOut(options);
  const added = insertedColumn(values, column.values.dtype);
  if (added.values.ndim > 1)
    throw new np.ValueError(
      expected('values', 'one axis at most', `shape ${formatShape(added.values.shape)}`),
    );
  const positions = plain(obj, 'obj');
  const insertInto = (target: np.NDArray, inserted: np.NDArray): np.NDArray =>
    call('insert', target, positions, inserted, options) as np.NDArray;
  return () =>
    vectorOf({
      values: insertInto(column.values, added.values),
      valid: (column.valid ?? added.valid) && insertInto(validityOf(column), validityOf(added)),
    });
});

const remove = implement('delete', ({ values, valid }, obj: unknown, options: np.Kwargs) => {
  const positions = plain(obj, 'obj');
  const removeFrom = (target: np.NDArray): np.NDArray =>
    call('delete', target, positions, options) as np.NDArray;
  return () => vectorOf({ values: removeFrom(values), valid: valid && removeFrom(valid) });
});

function implementFold(definition: FoldDefinition): [string, Func][] {
  const { name, fold } = definition;
  if (fold.gives === 'position') return [position(name)];
  return foldsValues(definition) ? [(fold.whole === undefined ? reduction : quantiles)(name)] : [];
}

/**
 * Makes ndfold's functions take Vectors, and returns a function that undoes it. `Vector` is for a
 * second copy of Arrow, such as the one that `require` gives in a program that uses `import`.
 */
export function registerArrow(Vector: np.Constructor = arrow.Vector): () => void {
  const table = [
    ...[...folds().values()].flatMap(implementFold),
    ...Object.entries(SCANS).map(scan),
    insert,
    remove,
  ];
  const forget = np.register(Vector, Object.fromEntries(table), {
    coercible: true,
    toNDArray: (vector) => toNDArray(vector as AnyVector),
  });
  keyConverters.set(Vector.prototype as object, plainKey);
  return () => {
    keyConverters.delete(Vector.prototype as object);
    forget();
  };
}
