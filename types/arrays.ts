// What functions take as an array, and how a call's form decides its result's type.

import { toNDArray } from '../lib/base/symbols.js';
import type { NDArray } from './classes.js';
import type {
  DType,
  DTypeOfStorage,
  FloatDType,
  Promote,
  PromoteWeak,
  ResultRules,
  Rule,
  Scalar,
  ScalarOf,
  TimeDType,
  TypedArray,
} from './dtypes.js';

/** An object that can turn itself into an array. */
export interface Convertible {
  [toNDArray](): ArrayInput;
}

/** What any array argument takes. */
export type ArrayInput = NDArray | TypedArray | Scalar | Date | Convertible | readonly ArrayInput[];

/** What an argument that is one number takes. An array must be 0-d. */
export type NumberInput = Scalar | NDArray;

/** With a time dtype, text is read and null is NaT. */
export type TimeInput = ArrayInput | string | null | readonly TimeInput[];

/** What else stands for an element of a time dtype. */
export type TimeText<D> = D extends TimeDType ? string | Date | null : never;

/** What `out` takes. A typed array is 1-D. */
export type Out = NDArray | TypedArray;

export type NestedList<T> = (T | NestedList<T>)[];
export type Shape = number | readonly number[];
/** What an argument that is a shape takes. */
export type ShapeInput = Shape | NDArray | TypedArray;
export type Axes = number | readonly number[];
export type Order = 'C' | 'F';
export type SliceItem = string | number | bigint | null;

/** The dtype that an argument is read as. */
export type DTypeOf<A, Depth extends 0[] = []> =
  A extends NDArray<infer D>
    ? D
    : A extends TypedArray
      ? DTypeOfStorage<A>
      : A extends number
        ? 'float64'
        : A extends bigint
          ? 'int64'
          : A extends Date
            ? 'datetime64[ms]'
            : A extends boolean
              ? 'bool'
              : Depth['length'] extends 6
                ? DType
                : A extends readonly (infer Item)[]
                  ? [Item] extends [never]
                    ? 'float64'
                    : DTypeOf<Item, [0, ...Depth]>
                  : A extends { [toNDArray](): infer Converted }
                    ? DTypeOf<Converted, [0, ...Depth]>
                    : DType;

/** The common dtype of two arguments, where a lone scalar beside an array is weak. */
export type CommonDType<A, B> = A extends Scalar
  ? B extends Scalar
    ? Promote<DTypeOf<A>, DTypeOf<B>>
    : PromoteWeak<DTypeOf<B>, A>
  : B extends Scalar
    ? PromoteWeak<DTypeOf<A>, B>
    : Promote<DTypeOf<A>, DTypeOf<B>>;

/** The common dtype of a list of arrays. Exact for a tuple of arrays, else every possible one. */
export type JoinedDType<List extends readonly unknown[]> = [Extract<List[number], Scalar>] extends [never]
  ? List extends readonly [infer Only]
    ? DTypeOf<Only>
    : List extends readonly [infer First, ...infer Rest]
      ? Promote<DTypeOf<First>, JoinedDType<Rest>>
      : Promote<DTypeOf<List[number]>, DTypeOf<List[number]>>
  : CommonDType<List[number], List[number]>;

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it has no keys, which is the point
export type NoOptions = {};

/** `O`, refusing lists, strings, and keys that `Allowed` lacks. */
export type Only<O, Allowed> = O & Record<Exclude<keyof O, keyof Allowed>, never> & { length?: never };

/** The values that option `Key` may have; `undefined` if it may be absent. */
export type Given<O, Key extends string> = Key extends keyof O ? O[Key] : undefined;

/** The `dtype` option where it is given, else `Default`. */
export type Chosen<O, Default extends DType> =
  Extract<Given<O, 'dtype'>, DType> | (undefined extends Given<O, 'dtype'> ? Default : never);

/**
 * Programs that are older than float16 and times expect a number from `np.mean` of an array whose dtype is left
 * open, such as a plain `NDArray`. So totals and means take an open dtype to be neither.
 */
export type Usual<D extends DType> =
  Exclude<D, 'float16' | TimeDType> | ([Exclude<FloatDType, D>] extends [never] ? never : D);

type UsualFor<R, D extends DType> = R extends 'sum' | 'mean' | 'root' ? Usual<D> : D;

/** `D` if the options have a key or a window. Those came with times, and their results allow for them. */
export type IfKeyed<O, D> = Given<O, 'by' | 'window'> extends undefined ? never : D;

/** The dtype that a rule gives. */
export type Ruled<R extends Rule, D extends DType, O = NoOptions> = ResultRules[R][
  UsualFor<R, D> | IfKeyed<O, D>];

/** Lets the mean of an open dtype be used as a number, and also be cast to the Date that it may be. */
export type MaybeDate<R extends Rule, D extends DType> = [R, DType] extends ['mean', D]
  ? number & Date
  : never;

export type ResultDType<R extends Rule, D extends DType, O> = Chosen<O, Ruled<R, D, O>>;

/** `out` itself where it is given, else `Result`. */
export type OrOut<O, Result> =
  Exclude<Given<O, 'out'>, undefined> | (undefined extends Given<O, 'out'> ? Result : never);

/** A JS scalar with no `axis`, `keepdims` or `out`; otherwise an array. */
export type Reduced<D extends DType, O, Lone = ScalarOf[D]> = OrOut<
  O,
  | ([
      | Extract<Given<O, 'axis'>, Axes>
      | Extract<Given<O, 'keepdims'>, true>
      | Exclude<Given<O, 'by'> | Given<O, 'window'>, undefined>,
    ] extends [never]
      ? never
      : NDArray<D>)
  | (O extends { axis: Axes } | { keepdims: true } | { by: object } | { window: number | object }
      ? never
      : Lone)
>;

/** A lone position or count is a number, though arrays of them are int64. */
export type Lone<R extends Rule, D extends DType> = R extends 'index' ? number : ScalarOf[D];

/** The bare axis that a function with these options takes. */
export type BareAxis<Options> = Extract<Given<Options, 'axis'>, Axes>;

/** One index and no axis give a JS scalar. */
export type Taken<D extends DType, Indices, O> = OrOut<
  O,
  Indices extends number | bigint
    ? O extends number | { axis: number }
      ? NDArray<D>
      : ScalarOf[D]
    : NDArray<D>
>;

/** What a method takes in place of its options. */
export type AxisOr<Options> = BareAxis<Options> | null | undefined | Options;

/** `O`, refusing options that `Allowed` lacks. */
export type Checked<O, Allowed> = O extends Axes | null | undefined ? O : Only<O, Allowed> & Allowed;

export type AsOptions<O> = O extends Axes ? { axis: 0 } : O extends null | undefined ? NoOptions : O;

/** The result of a method that reduces. */
export type ReducedBy<R extends Rule, D extends DType, O> = Reduced<
  ResultDType<R, D, AsOptions<O>>,
  AsOptions<O>,
  Lone<R, ResultDType<R, D, AsOptions<O>>>
>;

export type Scanned<D extends DType, O> = OrOut<AsOptions<O>, NDArray<ResultDType<'sum', D, AsOptions<O>>>>;
