// Signatures that whole families of functions share.

import type { NDArray } from '../lib/array/ndarray.js';
import type {
  ArrayInput,
  Chosen,
  CommonDType,
  DTypeOf,
  Given,
  NoOptions,
  Only,
  OrOut,
  Reduced,
  ResultDType,
} from './arrays.js';
import type { DType, ResultRules, Rule, Scalar, ScalarOf } from './dtypes.js';
import type { BareAxis, Lone } from './methods.js';
import type { CumprodOptions, ProdOptions, UfuncOptions } from './options.js';
import type { Overridable } from './protocol.js';

export type Reduction<Name extends string, R extends Rule, Options> = Overridable<
  Name,
  {
    <A extends ArrayInput>(a: A, axis?: null): Lone<R, ResultRules[R][DTypeOf<A>]>;
    <A extends ArrayInput>(a: A, axis: BareAxis<Options>): NDArray<ResultRules[R][DTypeOf<A>]>;
    <A extends ArrayInput, const O extends Options = Options & NoOptions>(
      a: A,
      options: (Only<O, Options> & Options) | undefined,
    ): Reduced<ResultDType<R, DTypeOf<A>, O>, O, Lone<R, ResultDType<R, DTypeOf<A>, O>>>;
  }
>;

export type Scan<Name extends string, R extends Rule, Options> = Overridable<
  Name,
  {
    <A extends ArrayInput>(a: A, axis?: number | null): NDArray<ResultRules[R][DTypeOf<A>]>;
    <A extends ArrayInput, const O extends Options>(
      a: A,
      options: (Only<O, Options> & Options) | undefined,
    ): OrOut<O, NDArray<ResultDType<R, DTypeOf<A>, O>>>;
  }
>;

/** A function from an array to one of the same dtype. */
export type Rearranging<Name extends string, Rest extends unknown[]> = Overridable<
  Name,
  <A extends ArrayInput>(a: A, ...rest: Rest) => NDArray<DTypeOf<A>>
>;

/** JS scalars in give a JS scalar out. */
export type Mapped<D extends DType, Inputs, O> = OrOut<
  O,
  [Inputs | Exclude<Given<O, 'where'>, undefined>] extends [Scalar]
    ? ScalarOf[D]
    : NDArray<D> | (Scalar extends Inputs ? ScalarOf[D] : never)
>;

export type UnaryUfunc<Name extends string, R extends Rule> = Overridable<
  Name,
  <A extends ArrayInput, const O extends UfuncOptions = NoOptions>(
    x: A,
    options?: Only<O, UfuncOptions> & UfuncOptions,
  ) => Mapped<Chosen<O, ResultRules[R][DTypeOf<A>]>, A, O>
>;

export type BinaryUfunc<Name extends string, R extends Rule> = Overridable<
  Name,
  <A extends ArrayInput, B extends ArrayInput, const O extends UfuncOptions = NoOptions>(
    x1: A,
    x2: B,
    options?: Only<O, UfuncOptions> & UfuncOptions,
  ) => Mapped<Chosen<O, ResultRules[R][CommonDType<A, B>]>, A | B, O>
>;

/** The axis of these methods is 0 by default, so only `axis: null` gives a JS scalar. */
export interface UfuncMethods<
  Name extends string,
  R extends Rule,
  ReduceOptions = ProdOptions,
  ScanOptions = CumprodOptions,
> {
  readonly reduce: Overridable<
    `${Name}.reduce`,
    {
      <A extends ArrayInput>(a: A, axis?: BareAxis<ReduceOptions>): NDArray<ResultRules[R][DTypeOf<A>]>;
      <A extends ArrayInput>(a: A, axis: null): ScalarOf[ResultRules[R][DTypeOf<A>]];
      <A extends ArrayInput, const O extends ReduceOptions>(
        a: A,
        options: Only<O, ReduceOptions> & ReduceOptions,
      ): Reduced<
        ResultDType<R, DTypeOf<A>, O>,
        null extends Given<O, 'axis'> ? O : Omit<O, 'axis'> & { axis: 0 }
      >;
    }
  >;
  readonly accumulate: Scan<`${Name}.accumulate`, R, ScanOptions>;
  readonly reduceat: Overridable<
    `${Name}.reduceat`,
    <A extends ArrayInput, const O extends CumprodOptions | number = NoOptions>(
      a: A,
      indices: ArrayInput,
      options?: O,
    ) => OrOut<O, NDArray<ResultDType<R, DTypeOf<A>, O>>>
  >;
}
