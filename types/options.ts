import type { ArrayInput, Axes, Order, Out, ShapeInput } from './arrays.js';
import type { Casting, DType, FloatDType, Scalar } from './dtypes.js';

/** An option that is `undefined` is absent. */
export type Optional<T> = { [Key in keyof T]?: T[Key] | undefined };

export interface ReducingAxes extends Receiving {
  /** The axes to reduce. Default: all. */
  axis: Axes | null;
  /** Keep each reduced axis, with length 1. Default: false. */
  keepdims: boolean;
}

export interface Masking {
  /** Only elements where this is true take part. Default: all. */
  where: ArrayInput;
}

export interface Accumulating {
  /** What the elements are cast to, and the result's dtype. Default: the function's own choice. */
  dtype: DType;
}

export interface Checking {
  /** `'throw'` gives an OverflowError when a true integer result does not fit. Default: `'wrap'`. */
  overflow: 'wrap' | 'throw';
}

export interface Receiving {
  /** Receives the result, and is returned. Default: a new array. */
  out: Out;
}

export interface Starting {
  /** A value that takes part in each result, before the elements. Default: none. */
  initial: Scalar;
}

export interface CastingRule {
  /** Which casts are allowed: `'no'`, `'equiv'`, `'safe'`, `'same_kind'` or `'unsafe'`. Default: `'same_kind'`. */
  casting: Casting;
}

export interface Scanning extends Accumulating, Receiving {
  /** The axis to run along. Default: none, and it runs through all elements in C order. */
  axis: number | null;
}

export type MedianOptions = Optional<ReducingAxes>;
export type CountOptions = Optional<Omit<ReducingAxes, 'out'>>;
export type PositionOptions = Optional<
  Omit<ReducingAxes, 'axis'> & {
    /** The one axis to search along. Default: none, and positions count all elements in C order. */
    axis: number | null;
  }
>;
export type TruthOptions = Optional<ReducingAxes & Masking>;
export type ExtremeOptions = Optional<ReducingAxes & Masking & Starting>;
export type MeanOptions = Optional<ReducingAxes & Masking & Accumulating>;
export type ProdOptions = Optional<ReducingAxes & Masking & Accumulating & Starting>;
export type SumOptions = ProdOptions &
  Optional<
    Checking & {
      /** `'exact'` gives the correctly rounded sum, and on integers checks for overflow. Default: `'pairwise'`. */
      precision: 'pairwise' | 'exact';
    }
  >;
export type VarianceOptions = Optional<
  ReducingAxes &
    Masking & {
      /** The result's dtype. Default: float32 for float32, and otherwise float64. */
      dtype: FloatDType;
      /** What is taken from n in the divisor; 1 gives the sample variance. Default: 0. */
      ddof: number;
      /** Another name for `ddof`. Default: 0. */
      correction: number;
      /** The mean, if it is known, with the reduced axes kept. Default: worked out. */
      mean: ArrayInput;
    }
>;

export type CumprodOptions = Optional<Scanning>;
export type CumsumOptions = Optional<
  Scanning &
    Checking & {
      /** `'compensated'` carries each rounding error along, and on integers checks for overflow. Default: `'sequential'`. */
      precision: 'sequential' | 'compensated';
    }
>;
export type IncludeInitial = Optional<{
  /** Starts with the result for no elements, and so is one longer. Default: false. */
  includeInitial: boolean;
}>;

export type UfuncOptions = Optional<
  Accumulating &
    Receiving &
    CastingRule & {
      /** Where it is false, `out` keeps its value, and a new result is zero. Default: true. */
      where: ArrayInput;
    }
>;
export type JoinOptions = Optional<Accumulating & CastingRule>;
export type AxisOption<Axis = number | null> = Optional<{ axis: Axis }>;
export type OutOption = Optional<Receiving>;
export type TakeOptions = AxisOption &
  OutOption &
  Optional<{
    /** Whether a position out of range is an error, wraps around, or moves to the nearest end. Default: `'raise'`. */
    mode: 'raise' | 'wrap' | 'clip';
  }>;

export type CreateOptions = Optional<{
  /** The result's dtype. Default: float64. */
  dtype: DType;
  /** Hands the call to this object's array type. Default: none. */
  like: object;
}>;
export type OrderOption<Orders = Order> = Optional<{
  /** `'C'` has the last axis fastest in memory, and `'F'` the first. Default: `'C'`. */
  order: Orders;
}>;
export type AnyOrder = Order | 'K' | 'A';
export type LikeOptions = Optional<{
  /** The result's dtype. Default: the array's. */
  dtype: DType;
  /** The result's shape. Default: the array's. */
  shape: ShapeInput;
  order: AnyOrder;
}>;
