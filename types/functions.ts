// Signatures that whole families of functions share.

import type {
  ArrayInput,
  BareAxis,
  Chosen,
  CommonDType,
  DTypeOf,
  Given,
  Lone,
  NoOptions,
  Only,
  OrOut,
  Reduced,
  ResultDType,
} from './arrays.js';
import type { NDArray } from './classes.js';
import type { DType, ResultRules, Rule, Scalar, ScalarOf } from './dtypes.js';
import type { CumprodOptions, ProdOptions, UfuncOptions } from './options.js';
import type { Gives, Takes, Timing } from './promise-form.js';
import type { Heavy, Overridable } from './protocol.js';

export interface ReductionCalls<T extends Timing, R extends Rule, Options> {
  <A extends ArrayInput>(a: A, axis?: null): Gives<T, Lone<R, ResultRules[R][DTypeOf<A>]>>;
  <A extends ArrayInput>(a: A, axis: BareAxis<Options>): Gives<T, NDArray<ResultRules[R][DTypeOf<A>]>>;
  <A extends ArrayInput, const O extends Options = Options & NoOptions>(
    a: A,
    options: (Only<O, Options> & Options) | undefined,
  ): Gives<T, Reduced<ResultDType<R, DTypeOf<A>, O>, O, Lone<R, ResultDType<R, DTypeOf<A>, O>>>>;
}

export type Reduction<Name extends string, R extends Rule, Options> = Heavy<
  Name,
  ReductionCalls<'now', R, Options>,
  ReductionCalls<'later', R, Takes<'later', Options>>
>;

export interface ScanCalls<T extends Timing, R extends Rule, Options> {
  <A extends ArrayInput>(a: A, axis?: number | null): Gives<T, NDArray<ResultRules[R][DTypeOf<A>]>>;
  <A extends ArrayInput, const O extends Options>(
    a: A,
    options: (Only<O, Options> & Options) | undefined,
  ): Gives<T, OrOut<O, NDArray<ResultDType<R, DTypeOf<A>, O>>>>;
}

export type Scan<Name extends string, R extends Rule, Options> = Heavy<
  Name,
  ScanCalls<'now', R, Options>,
  ScanCalls<'later', R, Takes<'later', Options>>
>;

export type RearrangingCall<T extends Timing, Rest extends unknown[]> = <A extends ArrayInput>(
  a: A,
  ...rest: Rest
) => Gives<T, NDArray<DTypeOf<A>>>;

/** A function from an array to one of the same dtype. */
export type Rearranging<Name extends string, Rest extends unknown[]> = Overridable<
  Name,
  RearrangingCall<'now', Rest>
>;

/** The same, for one that moves the elements. */
export type Moving<Name extends string, Between extends unknown[], Options, Bare = never> = Heavy<
  Name,
  RearrangingCall<'now', [...Between, options?: Options | Bare]>,
  RearrangingCall<'later', [...Between, options?: Takes<'later', Options> | Bare]>
>;

/** JS scalars in give a JS scalar out. */
export type Mapped<D extends DType, Inputs, O> = OrOut<
  O,
  [Inputs | Exclude<Given<O, 'where'>, undefined>] extends [Scalar]
    ? ScalarOf[D]
    : NDArray<D> | (Scalar extends Inputs ? ScalarOf[D] : never)
>;

export type UnaryCall<T extends Timing, R extends Rule> = <
  A extends ArrayInput,
  const O extends Takes<T, UfuncOptions> = NoOptions,
>(
  x: A,
  options?: Only<O, Takes<T, UfuncOptions>> & Takes<T, UfuncOptions>,
) => Gives<T, Mapped<Chosen<O, ResultRules[R][DTypeOf<A>]>, A, O>>;

export type UnaryUfunc<Name extends string, R extends Rule> = Heavy<
  Name,
  UnaryCall<'now', R>,
  UnaryCall<'later', R>
>;

export type BinaryCall<T extends Timing, R extends Rule> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends Takes<T, UfuncOptions> = NoOptions,
>(
  x1: A,
  x2: B,
  options?: Only<O, Takes<T, UfuncOptions>> & Takes<T, UfuncOptions>,
) => Gives<T, Mapped<Chosen<O, ResultRules[R][CommonDType<A, B>]>, A | B, O>>;

export type BinaryUfunc<Name extends string, R extends Rule> = Heavy<
  Name,
  BinaryCall<'now', R>,
  BinaryCall<'later', R>
>;

/** The axis is 0 by default, so only `axis: null` gives a JS scalar. */
export interface ReduceCalls<T extends Timing, R extends Rule, Options> {
  <A extends ArrayInput>(a: A, axis?: BareAxis<Options>): Gives<T, NDArray<ResultRules[R][DTypeOf<A>]>>;
  <A extends ArrayInput>(a: A, axis: null): Gives<T, ScalarOf[ResultRules[R][DTypeOf<A>]]>;
  <A extends ArrayInput, const O extends Options>(
    a: A,
    options: Only<O, Options> & Options,
  ): Gives<
    T,
    Reduced<ResultDType<R, DTypeOf<A>, O>, null extends Given<O, 'axis'> ? O : Omit<O, 'axis'> & { axis: 0 }>
  >;
}

export type ReduceAtCall<T extends Timing, R extends Rule> = <
  A extends ArrayInput,
  const O extends Takes<T, CumprodOptions> | number = NoOptions,
>(
  a: A,
  indices: ArrayInput,
  options?: O,
) => Gives<T, OrOut<O, NDArray<ResultDType<R, DTypeOf<A>, O>>>>;

export interface UfuncMethods<
  Name extends string,
  R extends Rule,
  ReduceOptions = ProdOptions,
  ScanOptions = CumprodOptions,
> {
  readonly reduce: Heavy<
    `${Name}.reduce`,
    ReduceCalls<'now', R, ReduceOptions>,
    ReduceCalls<'later', R, Takes<'later', ReduceOptions>>
  >;
  readonly accumulate: Scan<`${Name}.accumulate`, R, ScanOptions>;
  readonly reduceat: Heavy<`${Name}.reduceat`, ReduceAtCall<'now', R>, ReduceAtCall<'later', R>>;
}
