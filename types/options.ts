import type { ArrayInput, Axes, NumberInput, Order, Out, ShapeInput } from './arrays.js';
import type { Casting, DType, FloatDType, Scalar } from './dtypes.js';
import type { KeyInput, WindowInput } from './keys.js';

/** An option that is `undefined` is absent. */
export type Optional<T> = { [Key in keyof T]?: T[Key] | undefined };

export interface Keyed {
  /** A Categorical, or anything that makes one, with a key for each position along the axis, which is then 0 by default. Each group is taken by itself. Default: none. */
  by: KeyInput;
}

export interface ReducingAxes extends Receiving, Keyed {
  /** Gives an entry for each element, from its window along the axis, which is then 0 by default: `n`, `Infinity`, `{ size, center, minCount, closed }` or `{ span, over, minCount, closed }`. Default: none. */
  window: WindowInput;
  /** The axes to reduce. Default: all. */
  axis: Axes | null;
  /** Keep each reduced axis, with length 1. Default: false. */
  keepdims: boolean;
}

export interface Masking {
  /** Only elements where this is true take part. Default: all. */
  where: ArrayInput;
}

export interface Skipping {
  /** Leaves out what is missing, or for two arrays each pair that holds a gap. Default: false. */
  skipNan: boolean;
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
  initial: Scalar | Date;
}

export interface CastingRule {
  /** Which casts are allowed: `'no'`, `'equiv'`, `'safe'`, `'same_kind'` or `'unsafe'`. Default: `'same_kind'`. */
  casting: Casting;
}

export interface Scanning extends Accumulating, Receiving, Keyed {
  /** The axis to run along. Default: none, and it runs through all elements in C order. */
  axis: number | null;
}

export type RangeOptions = Optional<ReducingAxes>;
export type MedianOptions = Optional<ReducingAxes & Masking>;
export type CountOptions = Optional<Omit<ReducingAxes, 'out'> & Masking>;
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

export type QuantileMethod =
  | PickingMethod
  | 'linear'
  | 'hazen'
  | 'weibull'
  | 'median_unbiased'
  | 'normal_unbiased'
  | 'interpolated_inverted_cdf'
  | 'averaged_inverted_cdf'
  | 'midpoint';

/** These give one of the values, in its own dtype. */
export type PickingMethod = 'inverted_cdf' | 'closest_observation' | 'lower' | 'higher' | 'nearest';

export type QuantileOptions = MedianOptions &
  Optional<{
    /** One of NumPy's 13: `'linear'`, `'lower'`, `'higher'`, `'nearest'`, `'midpoint'`, `'inverted_cdf'`, `'averaged_inverted_cdf'`, `'closest_observation'`, `'interpolated_inverted_cdf'`, `'hazen'`, `'weibull'`, `'median_unbiased'` or `'normal_unbiased'`. Default: `'linear'`. */
    method: QuantileMethod;
    /** The weight of each element, or of each position along the axes. It needs the method `'inverted_cdf'`. Default: all equal. */
    weights: ArrayInput;
  }>;

export type PartitionOptions = Optional<{
  /** The axis to order along; `null` flattens the array first. Default: the last. */
  axis: number | null;
  /** NumPy's name for an algorithm. It changes nothing here. Default: none. */
  kind: 'quicksort' | 'mergesort' | 'heapsort' | 'stable' | 'introselect';
}>;

export type SortOptions = PartitionOptions &
  Optional<{
    /** Puts the greatest first. NaN is still last. Default: false. */
    descending: boolean;
    /** It changes nothing, as every sort here is stable. Default: true. */
    stable: boolean;
  }>;

export type SeriesOptions = Optional<
  Keyed & {
    /** The axis to run along. Default: 0. */
    axis: number;
  }
>;

export type DecayOptions = SeriesOptions &
  Optional<{
    /** The weight of the newest value, above 0 and up to 1. Give this, `span` or `halflife`. Default: none. */
    alpha: number;
    /** Sets `alpha` to 2 / (span + 1). Default: none. */
    span: number;
    /** The rows in which a weight halves. Default: none. */
    halflife: number;
    /** Divides by the total weight so far. If false, each result is a plain blend of the last one and the new value. Default: true. */
    adjust: boolean;
    /** Whether a NaN leaves the earlier weights as they are, rather than ageing them. Default: false. */
    ignoreNan: boolean;
  }>;

export type FillOptions = SeriesOptions &
  Optional<{
    /** The most rows in a gap that are filled. Default: all. */
    limit: number;
  }>;

export type CloseOptions = Optional<{
  /** The difference allowed, as a share of the second value's size. Default: 1e-5. */
  rtol: NumberInput;
  /** The difference allowed on top of that. Default: 1e-8. */
  atol: NumberInput;
  /** Whether NaN is close to NaN. Default: false. */
  equalNan: boolean;
}>;

/** Temporal's rules for a time that a zone's clocks show twice or never. */
export type Disambiguation = 'reject' | 'compatible' | 'earlier' | 'later';
