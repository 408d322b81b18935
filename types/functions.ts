// Signatures that whole families of functions share.

import type {
  ArrayInput,
  AsOptions,
  AxisOr,
  BareAxis,
  Checked,
  Chosen,
  CommonDType,
  DTypeOf,
  Given,
  IfKeyed,
  Lone,
  MaybeDate,
  NoOptions,
  Only,
  OrOut,
  Out,
  Reduced,
  ResultDType,
  Ruled,
  Usual,
} from './arrays.js';
import type { NDArray } from './classes.js';
import type {
  DatetimeDType,
  DType,
  Promote,
  ResultRules,
  Rule,
  Scalar,
  ScalarOf,
  TimedeltaDType,
  TimeDType,
  TimeOf,
  TypedArray,
} from './dtypes.js';
import type {
  CumprodOptions,
  PickingMethod,
  ProdOptions,
  QuantileOptions,
  Optional,
  SeriesOptions,
  Skipping,
  UfuncOptions,
} from './options.js';
import type { HasCategories, TextArray } from './keys.js';
import type { Gives, HasPromiseForm, Takes, Timing } from './promise-form.js';
import type { Heavy, Overridable, TakenOver } from './protocol.js';

export interface ReductionCalls<T extends Timing, R extends Rule, Options> {
  <A extends ArrayInput>(
    a: A,
    axis?: null,
  ): Gives<T, Lone<R, Ruled<R, DTypeOf<A>>> | MaybeDate<R, DTypeOf<A>>>;
  <A extends ArrayInput>(a: A, axis: BareAxis<Options>): Gives<T, NDArray<Ruled<R, DTypeOf<A>>>>;
  <A extends ArrayInput, const O extends Options = Options & NoOptions>(
    a: A,
    options: (Only<O, Options> & Options) | undefined,
  ): Gives<T, Reduced<ResultDType<R, DTypeOf<A>, O>, O, Lone<R, ResultDType<R, DTypeOf<A>, O>>>>;
}

declare const FOLD: unique symbol;

/** Only in types: marks a fold of one array that takes `window`. */
export interface IsFold {
  readonly [FOLD]?: true;
}

/** The names of those among some functions. */
export type FoldNames<Functions> = {
  [Name in keyof Functions]: typeof FOLD extends keyof Functions[Name] ? Name : never;
}[keyof Functions];

/** Each is the calls on a Categorical, whose result depends on the options, and then those on arrays. */
export type WithKeyCalls<
  Name extends string,
  Now extends [unknown, unknown],
  Later extends [unknown, unknown],
> = Now[0] & Overridable<Name, Now[1]> & HasPromiseForm<Later[0] & TakenOver<Name, 'later'> & Later[1]>;

export type Reduction<Name extends string, R extends Rule, Options> = IsFold &
  Heavy<Name, ReductionCalls<'now', R, Options>, ReductionCalls<'later', R, Takes<'later', Options>>>;

export interface ScanCalls<T extends Timing, R extends Rule, Options> {
  <A extends ArrayInput>(a: A, axis?: number | null): Gives<T, NDArray<Ruled<R, DTypeOf<A>>>>;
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
) => Gives<T, Mapped<Chosen<O, Ruled<R, DTypeOf<A>>>, A, O>>;

/** In place and in order, so a position that repeats is updated each time. */
export interface UpdatesAt<Name extends string, Rest extends unknown[]> {
  readonly at: Overridable<`${Name}.at`, (a: Out, indices: ArrayInput, ...rest: Rest) => void>;
}

export type UnaryUfunc<Name extends string, R extends Rule> = Heavy<
  Name,
  UnaryCall<'now', R>,
  UnaryCall<'later', R>
> &
  (R extends 'bool' | 'uint8' ? unknown : UpdatesAt<Name, []>);

/** The dtype of a binary ufunc's result. */
export type Combined<Name, R extends Rule, A, B> = Name extends 'subtract' | 'divide' | 'floorDivide'
  ? [DTypeOf<A>, DTypeOf<B>] extends [DatetimeDType, DatetimeDType]
    ? TimeOf<'timedelta64', DTypeOf<A> | DTypeOf<B>>
    : [Name, DTypeOf<A>, DTypeOf<B>] extends ['divide' | 'floorDivide', TimedeltaDType, TimedeltaDType]
      ? Name extends 'divide'
        ? 'float64'
        : 'int64'
      : Ruled<R, CommonDType<A, B>>
  : Ruled<R, CommonDType<A, B>>;

/** Text beside times is a time in its own unit, which its type cannot show. */
export type WithText<Name, R extends Rule, D extends DType> = R extends 'bool'
  ? 'bool'
  : Name extends 'divide'
    ? 'float64'
    : Name extends 'floorDivide'
      ? 'int64'
      : Name extends 'subtract'
        ? TimeDType
        : D extends DatetimeDType
          ? DatetimeDType
          : TimeDType;

export interface BinaryCall<T extends Timing, R extends Rule, Name = ''> {
  <D extends TimeDType>(
    x1: NDArray<D>,
    x2: string,
    options?: Takes<T, UfuncOptions>,
  ): Gives<T, NDArray<WithText<Name, R, D>>>;
  <A extends ArrayInput, B extends ArrayInput, const O extends Takes<T, UfuncOptions> = NoOptions>(
    x1: A,
    x2: B,
    options?: Only<O, Takes<T, UfuncOptions>> & Takes<T, UfuncOptions>,
  ): Gives<T, Mapped<Chosen<O, Combined<Name, R, A, B>>, A | B, O>>;
}

type OuterCall<T extends Timing, R extends Rule> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends Takes<T, UfuncOptions> = NoOptions,
>(
  x1: A,
  x2: B,
  options?: Only<O, Takes<T, UfuncOptions>> & Takes<T, UfuncOptions>,
) => Gives<T, OrOut<O, NDArray<Chosen<O, ResultRules[R][Promote<DTypeOf<A>, DTypeOf<B>>]>>>>;

/** `Folds` is the type of `reduce`, `accumulate` and `reduceat`. */
export type BinaryUfunc<
  Name extends string,
  R extends Rule,
  Folds = UfuncMethods<Name, R, Omit<ProdOptions, 'by' | 'window'>, Omit<CumprodOptions, 'by'>>,
> = Heavy<Name, BinaryCall<'now', R, Name>, BinaryCall<'later', R, Name>> &
  Folds & {
    readonly outer: Heavy<`${Name}.outer`, OuterCall<'now', R>, OuterCall<'later', R>>;
  } & (R extends 'bool' ? unknown : UpdatesAt<Name, [b: ArrayInput]>);

/** The axis is 0 by default, so only `axis: null` gives a JS scalar. */
export interface ReduceCalls<T extends Timing, R extends Rule, Options> {
  <A extends ArrayInput>(a: A, axis?: BareAxis<Options>): Gives<T, NDArray<Ruled<R, DTypeOf<A>>>>;
  <A extends ArrayInput>(a: A, axis: null): Gives<T, ScalarOf[Ruled<R, DTypeOf<A>>]>;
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
  const O extends Takes<T, Omit<CumprodOptions, 'by'>> | number = NoOptions,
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

type QuantileDType<D extends DType, Q, O> = QuantileOf<
  Given<O, 'method'> extends PickingMethod ? D : Usual<D> | IfKeyed<O, D>,
  Q,
  O
>;

type QuantileOf<D extends DType, Q, O> = D extends TimeDType
  ? D
  : Given<O, 'method'> extends infer Method
    ? Method extends PickingMethod
      ? D
      : Q extends Scalar
        ? ResultRules['mean'][D]
        : 'float64'
    : never;

export type QuantileCall<T extends Timing> = <
  A extends ArrayInput,
  Q extends ArrayInput,
  const O extends AxisOr<Takes<T, QuantileOptions>> = undefined,
>(
  a: A,
  q: Q,
  options?: Checked<O, Takes<T, QuantileOptions>>,
) => Gives<
  T,
  Q extends Scalar
    ? Reduced<QuantileDType<DTypeOf<A>, Q, AsOptions<O>>, AsOptions<O>>
    : OrOut<AsOptions<O>, NDArray<QuantileDType<DTypeOf<A>, Q, AsOptions<O>>>>
>;

export type Quantiles<Name extends string> = IsFold & Heavy<Name, QuantileCall<'now'>, QuantileCall<'later'>>;

export type SeriesCall<T extends Timing, R extends Rule, Options> = <A extends ArrayInput>(
  a: A,
  options?: Takes<T, Options> | number,
) => Gives<T, NDArray<ResultRules[R][DTypeOf<A>]>>;

export type Series<Name extends string, R extends Rule, Options> = Heavy<
  Name,
  SeriesCall<'now', R, Options>,
  SeriesCall<'later', R, Options>
>;

/** A JS scalar if it has no axes, which the types of the arguments cannot show. */
export type Product<A, B, O = NoOptions> = OrOut<
  O,
  [A, B] extends [Vector, Vector]
    ? ScalarOf[CommonDType<A, B>]
    : NDArray<CommonDType<A, B>> & ScalarOf[CommonDType<A, B>]
>;
export type Vector = TypedArray | readonly Scalar[];

export interface StatisticCalls<T extends Timing, Options> {
  <const O extends Takes<T, Options> = Takes<T, Options> & NoOptions>(
    m: ArrayInput,
    options?: Only<O, Takes<T, Options>>,
  ): Gives<T, NDArray<Chosen<O, 'float64'>>>;
  <const O extends Takes<T, Options> = Takes<T, Options> & NoOptions>(
    m: ArrayInput,
    y: ArrayInput,
    options?: Only<O, Takes<T, Options>>,
  ): Gives<T, NDArray<Chosen<O, 'float64'>>>;
}

type LoneEndOptions<T extends Timing> = Takes<T, Optional<Skipping> & { axis?: null; by?: undefined }>;
type EndOptions<T extends Timing> = Takes<T, SeriesOptions & Optional<Skipping>>;

interface EndCall<T extends Timing> {
  <A extends ArrayInput>(a: A, options?: LoneEndOptions<T>): Gives<T, ScalarOf[DTypeOf<A>]>;
  <A extends ArrayInput>(a: A, options: EndOptions<T> | number): Gives<T, NDArray<DTypeOf<A>>>;
}

interface KeyEndCall<T extends Timing> {
  <K extends HasCategories>(a: K, options: EndOptions<T> & { by: object }): Gives<T, K>;
  <K extends HasCategories & Iterable<unknown>>(
    a: K,
    options?: LoneEndOptions<T>,
  ): Gives<
    T,
    K extends HasCategories<TextArray> ? string | null : K extends Iterable<infer Item> ? Item : never
  >;
}

export type Ends<Name extends string> = WithKeyCalls<
  Name,
  [KeyEndCall<'now'>, EndCall<'now'>],
  [KeyEndCall<'later'>, EndCall<'later'>]
>;
