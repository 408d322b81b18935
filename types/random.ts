// The calls that draw random numbers.

import type { ArrayInput, Chosen, DTypeOf, Given, NoOptions, Out, Shape } from './arrays.js';
import type { NDArray } from './classes.js';
import type { DType, IntegerDType, Scalar, ScalarOf } from './dtypes.js';
import type { Optional } from './options.js';

type Drawn<D extends DType, Parameters, Size> = Size extends undefined
  ? [Parameters] extends [Scalar | undefined]
    ? ScalarOf[D]
    : NDArray<D>
  : NDArray<D>;

export interface DrawsWithLengths {
  (): number;
  (shape: Shape): NDArray<'float64'>;
  (...lengths: number[]): NDArray<'float64'>;
}

export interface DrawsStandard {
  (): number;
  (size: Shape | { size: Shape }): NDArray<'float64'>;
}

type FractionOptions = Optional<{ size: Shape; dtype: 'float32' | 'float64' }>;

interface DrawsFractions {
  <const O extends FractionOptions = NoOptions>(
    size: Shape,
    options?: O & FractionOptions,
  ): NDArray<Chosen<O, 'float64'>>;
  <const O extends FractionOptions = NoOptions>(
    options?: O & FractionOptions,
  ): Drawn<Chosen<O, 'float64'>, undefined, Given<O, 'size'>>;
}

type UniformOptions = Optional<{ low: ArrayInput; high: ArrayInput; size: Shape }>;

export interface DrawsUniform {
  (low: ArrayInput, high: ArrayInput, size: Shape): NDArray<'float64'>;
  <L extends ArrayInput, H extends ArrayInput = number, const O extends UniformOptions = NoOptions>(
    low: L,
    high?: H,
    options?: O & UniformOptions,
  ): Drawn<'float64', L | H, Given<O, 'size'>>;
  <const O extends UniformOptions = NoOptions>(
    options?: O & UniformOptions,
  ): Drawn<'float64', Given<O, 'low' | 'high'>, Given<O, 'size'>>;
}

type NormalOptions = Optional<{ loc: ArrayInput; scale: ArrayInput; size: Shape }>;

export interface DrawsNormal {
  (loc: ArrayInput, scale: ArrayInput, size: Shape): NDArray<'float64'>;
  <L extends ArrayInput, S extends ArrayInput = number, const O extends NormalOptions = NoOptions>(
    loc: L,
    scale?: S,
    options?: O & NormalOptions,
  ): Drawn<'float64', L | S, Given<O, 'size'>>;
  <const O extends NormalOptions = NoOptions>(
    options?: O & NormalOptions,
  ): Drawn<'float64', Given<O, 'loc' | 'scale'>, Given<O, 'size'>>;
}

type ExponentialOptions = Optional<{ scale: ArrayInput; size: Shape }>;

interface DrawsExponential {
  (scale: ArrayInput, size: Shape): NDArray<'float64'>;
  <S extends ArrayInput, const O extends ExponentialOptions = NoOptions>(
    scale: S,
    options?: O & ExponentialOptions,
  ): Drawn<'float64', S, Given<O, 'size'>>;
  <const O extends ExponentialOptions = NoOptions>(
    options?: O & ExponentialOptions,
  ): Drawn<'float64', Given<O, 'scale'>, Given<O, 'size'>>;
}

type IntegerOptions = Optional<{ high: ArrayInput; size: Shape; dtype: IntegerDType | 'bool' }>;

export interface DrawsIntegers<Options = IntegerOptions> {
  <const O extends Options | NoOptions = NoOptions>(
    low: ArrayInput,
    high: ArrayInput | null,
    size: Shape,
    options?: O & Options,
  ): NDArray<Chosen<O, 'int64'>>;
  <L extends ArrayInput, H extends ArrayInput, const O extends Options | NoOptions = NoOptions>(
    low: L,
    high: H,
    options?: O & Options,
  ): Drawn<Chosen<O, 'int64'>, L | H, Given<O, 'size'>>;
  <L extends ArrayInput, const O extends Options | NoOptions = NoOptions>(
    low: L,
    options?: O & Options,
  ): Drawn<Chosen<O, 'int64'>, L | Given<O, 'high'>, Given<O, 'size'>>;
}

type ChoiceOptions = Optional<{ size: Shape; replace: boolean; p: ArrayInput }>;
type Pool<A> = A extends Scalar ? 'int64' : A extends readonly string[] ? 'object' : DTypeOf<A>;
type Items = ArrayInput | readonly string[];

export interface DrawsChoice<Options = ChoiceOptions> {
  <A extends Items>(a: A, size: Shape, options?: Options): NDArray<Pool<A>>;
  <A extends Items, const O extends Options | NoOptions = NoOptions>(
    a: A,
    options?: O & Options,
  ): Drawn<Pool<A>, number, Given<O, 'size'>>;
}

export type DrawsPermutation<Rest extends unknown[] = []> = <A extends Items>(
  x: A,
  ...options: Rest
) => NDArray<Pool<A>>;

type AlongAxis = [options?: Optional<{ axis: number }> | number];

/** A stream of random numbers of its own, from `np.random.defaultRng`. */
export interface Generator {
  /** Uniform values from 0 up to but not including 1. */
  readonly random: DrawsFractions;
  /** Uniform values from `low` up to `high`. */
  readonly uniform: DrawsUniform;
  /** Whole numbers from `low` up to `high`, which is among them only with `endpoint: true`. */
  readonly integers: DrawsIntegers<IntegerOptions & Optional<{ endpoint: boolean }>>;
  /** Values from the normal distribution with the mean `loc` and the standard deviation `scale`. */
  readonly normal: DrawsNormal;
  /** Values from the normal distribution with the mean 0 and the standard deviation 1. */
  readonly standardNormal: DrawsStandard;
  /** Values from the exponential distribution with the mean `scale`. */
  readonly exponential: DrawsExponential;
  /** A sample of an array's elements or rows, or of the numbers below a count. */
  readonly choice: DrawsChoice<ChoiceOptions & Optional<{ axis: number; shuffle: boolean }>>;
  /** A copy of an array, or the numbers below a count, in random order. */
  readonly permutation: DrawsPermutation<AlongAxis>;
  /** Puts an array or a list in random order, in place. */
  readonly shuffle: (x: Out | unknown[], ...options: AlongAxis) => void;
}
