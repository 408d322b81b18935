import type { ArrayInput, Axes, Order, Out, ShapeInput } from './arrays.js';
import type { Casting, DType, FloatDType, Scalar } from './dtypes.js';

/** An option that is `undefined` is absent. */
export type Optional<T> = { [Key in keyof T]?: T[Key] | undefined };

export interface Reducing {
  /** The axes to reduce. Absent or `null` means all. */
  axis: Axes | null;
  /** Keep each reduced axis, with length 1. */
  keepdims: boolean;
  /** Receives the result, and is returned. */
  out: Out;
}

export interface Masking {
  /** Only elements where this is true take part. */
  where: ArrayInput;
}

export interface Accumulating {
  /** What the elements are cast to, and the result's dtype. */
  dtype: DType;
}

export interface Checking {
  /** `'throw'` gives an OverflowError when a true integer result does not fit. */
  overflow: 'wrap' | 'throw';
}

export interface Scanning extends Accumulating {
  axis: number | null;
  out: Out;
}

export type MedianOptions = Optional<Reducing>;
export type CountOptions = Optional<Omit<Reducing, 'out'>>;
export type PositionOptions = Optional<Omit<Reducing, 'axis'> & { axis: number | null }>;
export type TruthOptions = Optional<Reducing & Masking>;
export type ExtremeOptions = Optional<Reducing & Masking & { initial: Scalar }>;
export type MeanOptions = Optional<Reducing & Masking & Accumulating>;
export type ProdOptions = Optional<Reducing & Masking & Accumulating & { initial: Scalar }>;
export type SumOptions = ProdOptions & Optional<Checking & { precision: 'pairwise' | 'exact' }>;
export type VarianceOptions = Optional<
  Reducing & Masking & { dtype: FloatDType; ddof: number; correction: number; mean: ArrayInput }
>;

export type CumprodOptions = Optional<Scanning>;
export type CumsumOptions = Optional<Scanning & Checking & { precision: 'sequential' | 'compensated' }>;
export type IncludeInitial = Optional<{ includeInitial: boolean }>;

export type UfuncOptions = Optional<Accumulating & Masking & { out: Out; casting: Casting }>;
export type JoinOptions = Optional<Accumulating & { casting: Casting }>;
export type AxisOption<Axis = number | null> = Optional<{ axis: Axis }>;
export type OutOption = Optional<{ out: Out }>;
export type TakeOptions = AxisOption & OutOption & Optional<{ mode: 'raise' | 'wrap' | 'clip' }>;

/** `like` hands the call to that object's type. */
export type CreateOptions = Optional<{ dtype: DType; like: object }>;
export type OrderOption<Orders = Order> = Optional<{ order: Orders }>;
export type AnyOrder = Order | 'K' | 'A';
export type LikeOptions = Optional<{ dtype: DType; shape: ShapeInput; order: AnyOrder }>;
