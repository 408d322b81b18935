// An array with a unit. The class is ours, so it takes part through hooks.

import * as np from 'ndfold';

import { combine, conversion, ONE, type Unit } from './units.js';

const KEEP_UNIT = [
  'sum',
  'min',
  'max',
  'median',
  'cumsum',
  'sort',
  'take',
  'reshape',
  'transpose',
  'copy',
] as const;
const MATCH_UNITS = ['add', 'subtract', 'minimum', 'maximum', 'negative', 'abs'] as const;
const COMPARISONS = ['equal', 'notEqual', 'less', 'lessEqual', 'greater', 'greaterEqual'] as const;

type Derived =
  | 'mean'
  | 'var'
  | 'std'
  | 'ravel'
  | 'flip'
  | 'diff'
  | 'delete'
  | 'append'
  | 'stack'
  | `${'h' | 'v'}stack`
  | 'columnStack';
type WithUnit =
  | Derived
  | (typeof KEEP_UNIT | typeof MATCH_UNITS)[number]
  | 'concatenate'
  | 'insert'
  | 'multiply'
  | 'divide'
  | 'sqrt';
type Results = Record<WithUnit, Quantity> & Record<(typeof COMPARISONS)[number], np.NDArray<'bool'>>;

const isIn = (names: readonly string[], func: np.ArrayFunction): boolean => names.includes(func.name);
const unitOf = (value: unknown): Unit => (value instanceof Quantity ? value.unit : ONE);
const bare = (value: unknown): unknown => (value instanceof Quantity ? value.value : value);

/** A plain array or number has no unit, so it converts only to another thing without one. */
function valueIn(unit: Unit, value: unknown): unknown {
  const factor = conversion(unitOf(value), unit);
  return factor === 1 ? bare(value) : np.multiply(bare(value) as np.ArrayInput, factor);
}

function isKnown(value: unknown): boolean {
  return typeof value !== 'object' || value instanceof Quantity || np.duckarray(value) instanceof np.NDArray;
}

export class Quantity {
  declare readonly [np.resultTypes]: Results;
  readonly value: np.NDArray;

  constructor(
    value: unknown,
    readonly unit: Unit,
  ) {
    this.value = np.asarray(value as np.ArrayInput);
  }

  get shape(): readonly number[] {
    return this.value.shape;
  }

  get dtype(): np.DType {
    return this.value.dtype;
  }

  toString(): string {
    return `${JSON.stringify(this.value)} ${this.unit.name}`;
  }

  [np.arrayFunction](
    func: np.ArrayFunction,
    types: readonly np.Constructor[],
    args: readonly unknown[],
    kwargs: np.Kwargs,
  ): unknown {
    if (kwargs.out !== undefined || !types.every((type) => type === np.NDArray || this instanceof type))
      return np.NotImplemented;
    const [first, ...rest] = args;
    const { unit } = this;
    const options =
      kwargs.initial === undefined ? kwargs : { ...kwargs, initial: valueIn(unit, kwargs.initial) };
    if (isIn(KEEP_UNIT, func)) return new Quantity(func(this.value, ...rest, options), unit);
    if (func.name === 'insert')
      return new Quantity(func(valueIn(unit, first), rest[0], valueIn(unit, rest[1]), kwargs), unit);
    if (func.name !== 'concatenate' || !Array.isArray(first)) return np.NotImplemented;
    return new Quantity(
      func(
        first.map((part) => valueIn(unit, part)),
        kwargs,
      ),
      unit,
    );
  }

  [np.arrayUfunc](
    ufunc: np.ArrayFunction,
    method: np.UfuncMethod,
    inputs: readonly unknown[],
    kwargs: np.Kwargs,
  ): unknown {
    if (method !== '__call__' || kwargs.out !== undefined || !inputs.every(isKnown)) return np.NotImplemented;
    const [first, second] = inputs.map(unitOf);
    const plain = (): unknown => ufunc(...inputs.map(bare), kwargs);
    const matched = (): unknown => ufunc(...inputs.map((input) => valueIn(first, input)), kwargs);
    if (ufunc.name === 'multiply') return new Quantity(plain(), combine(first, second, 1));
    if (ufunc.name === 'divide') return new Quantity(plain(), combine(first, second, -1));
    if (ufunc.name === 'sqrt') return new Quantity(plain(), combine(ONE, first, 0.5));
    if (isIn(MATCH_UNITS, ufunc)) return new Quantity(matched(), first);
    return isIn(COMPARISONS, ufunc) ? matched() : np.NotImplemented;
  }
}

// What the hooks decline is derived where it can be: mean, std, vstack, diff and more.
np.register(Quantity, {}, { derive: true });
