/// <reference lib="esnext.disposable" preserve="true" />

import type { NDArray } from '../lib/array/ndarray.js';
import type { arrayFunction, arrayUfunc } from '../lib/protocol.js';
import type {
  ArrayInput,
  Axes,
  Given,
  NoOptions,
  Only,
  OrOut,
  Reduced,
  ResultDType,
  ShapeInput,
} from './arrays.js';
import type { Casting, DType, ResultRules, Rule, ScalarOf, StorageOf } from './dtypes.js';
import type {
  AnyOrder,
  AxisOption,
  CumprodOptions,
  CumsumOptions,
  ExtremeOptions,
  MeanOptions,
  Optional,
  OrderOption,
  PositionOptions,
  ProdOptions,
  SumOptions,
  TakeOptions,
  TruthOptions,
  VarianceOptions,
} from './options.js';
import type { ArrayFunction, Constructor, Kwargs, UfuncMethod } from './protocol.js';

/** A lone position or count is a number, though arrays of them are int64. */
export type Lone<R extends Rule, D extends DType> = R extends 'index' ? number : ScalarOf[D];

/** The bare axis that a function with these options takes. */
export type BareAxis<Options> = Extract<Given<Options, 'axis'>, Axes>;

export interface ReduceMethod<R extends Rule, out D extends DType, Options> {
  (axis: BareAxis<Options>): NDArray<ResultRules[R][D]>;
  <const O extends Options>(
    options: Only<O, Options> & Options,
  ): Reduced<ResultDType<R, D, O>, O, Lone<R, ResultDType<R, D, O>>>;
  (axis?: null): Lone<R, ResultRules[R][D]>;
}

export interface ScanMethod<out D extends DType, Options> {
  <const O extends Options>(options: Only<O, Options> & Options): OrOut<O, NDArray<ResultDType<'sum', D, O>>>;
  (axis?: number | null): NDArray<ResultRules['sum'][D]>;
}

/** One index and no axis give a JS scalar. */
export type Taken<D extends DType, Indices, O> = OrOut<
  O,
  Indices extends number | bigint
    ? O extends number | { axis: number }
      ? NDArray<D>
      : ScalarOf[D]
    : NDArray<D>
>;

/** NDArray's methods that compute. Each shares its implementation with the function of its name. */
export interface ArrayMethods<out D extends DType> {
  readonly sum: ReduceMethod<'sum', D, SumOptions>;
  readonly prod: ReduceMethod<'sum', D, ProdOptions>;
  readonly min: ReduceMethod<'same', D, ExtremeOptions>;
  readonly max: ReduceMethod<'same', D, ExtremeOptions>;
  readonly argmin: ReduceMethod<'index', D, PositionOptions>;
  readonly argmax: ReduceMethod<'index', D, PositionOptions>;
  readonly any: ReduceMethod<'bool', D, TruthOptions>;
  readonly all: ReduceMethod<'bool', D, TruthOptions>;
  readonly mean: ReduceMethod<'mean', D, MeanOptions>;
  readonly var: ReduceMethod<'mean', D, VarianceOptions>;
  readonly std: ReduceMethod<'mean', D, VarianceOptions>;
  readonly cumsum: ScanMethod<D, CumsumOptions>;
  readonly cumprod: ScanMethod<D, CumprodOptions>;

  /** A view where strides allow, else a copy. One length may be -1. */
  reshape(shape: ShapeInput, options?: OrderOption<'C' | 'F' | 'A'>): NDArray<D>;
  transpose(axes?: readonly number[] | null | Optional<{ axes: readonly number[] | null }>): NDArray<D>;
  /** One axis; a view if the array is contiguous. */
  ravel(options?: OrderOption<AnyOrder>): NDArray<D>;
  /** One axis; always a copy. */
  flatten(options?: OrderOption<AnyOrder>): NDArray<D>;
  squeeze(axis?: Axes | AxisOption<Axes | null>): NDArray<D>;
  /** In C order, unless `order` says otherwise. */
  copy(options?: OrderOption<AnyOrder>): NDArray<D>;
  /** A copy, cast unchecked. */
  astype<To extends DType>(
    dtype: To,
    options?: OrderOption<AnyOrder> & Optional<{ casting: Casting; copy: boolean }>,
  ): NDArray<To>;
  /** A copy of the elements in C order. */
  toTypedArray(): StorageOf[D];

  /** Overwrites every element, broadcasting `values`. */
  assign(values: ArrayInput): this;
  fill(value: ArrayInput | ScalarOf[D]): this;
  /** NumPy's `a[mask]`: the mask covers the leading axes. */
  mask(mask: ArrayInput): NDArray<D>;
  take<Indices extends ArrayInput, const O extends TakeOptions | number = NoOptions>(
    indices: Indices,
    options?: O,
  ): Taken<D, Indices, O>;
  nonzero(): NDArray<'int64'>[];

  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;

  [arrayFunction](
    func: ArrayFunction,
    types: readonly Constructor[],
    args: readonly unknown[],
    kwargs: Kwargs,
  ): unknown;
  [arrayUfunc](
    ufunc: ArrayFunction,
    method: UfuncMethod,
    inputs: readonly unknown[],
    kwargs: Kwargs,
  ): unknown;
}
