// The table that `register` takes. Each entry gets the positional arguments, then the options.

import type { ArrayInput, Axes, Shape } from './arrays.js';
import type { Destination, NamedArrays, SavetxtOptions } from './files.js';
import type {
  AxisOption,
  CountOptions,
  CumprodOptions,
  CumsumOptions,
  ExtremeOptions,
  IncludeInitial,
  JoinOptions,
  MeanOptions,
  MedianOptions,
  Optional,
  OrderOption,
  PositionOptions,
  ProdOptions,
  SumOptions,
  TakeOptions,
  TruthOptions,
  UfuncOptions,
  VarianceOptions,
} from './options.js';
import type { Kwargs } from './protocol.js';

/** In a call with several arrays, any of them may be the one that brought it here. */
type Any<T> = T | ArrayInput;

type Each<Names extends string, Args extends unknown[]> = Record<Names, (...args: Args) => unknown>;

type Folding = 'add' | 'multiply' | 'minimum' | 'maximum' | 'logicalAnd' | 'logicalOr';
type Comparing = 'equal' | 'notEqual' | 'less' | 'lessEqual' | 'greater' | 'greaterEqual';

type Known<T> = Each<'sum', [a: T, options: SumOptions]> &
  Each<'prod' | 'nansum' | 'nanprod' | `${Folding}.reduce`, [a: T, options: ProdOptions]> &
  Each<'min' | 'max' | 'nanmin' | 'nanmax', [a: T, options: ExtremeOptions]> &
  Each<'argmin' | 'argmax' | 'nanargmin' | 'nanargmax', [a: T, options: PositionOptions]> &
  Each<'any' | 'all', [a: T, options: TruthOptions]> &
  Each<'countNonzero', [a: T, options: CountOptions]> &
  Each<'mean' | 'nanmean', [a: T, options: MeanOptions]> &
  Each<'var' | 'std' | 'nanvar' | 'nanstd', [a: T, options: VarianceOptions]> &
  Each<'median', [a: T, options: MedianOptions]> &
  Each<'cumsum', [a: T, options: CumsumOptions]> &
  Each<'cumprod' | 'nancumsum' | 'nancumprod' | `${Folding}.accumulate`, [a: T, options: CumprodOptions]> &
  Each<'cumulativeSum' | 'cumulativeProd', [a: T, options: CumsumOptions & IncludeInitial]> &
  Each<`${Folding}.reduceat`, [a: T, indices: ArrayInput, options: CumprodOptions]> &
  Each<Folding | Comparing | 'subtract' | 'divide', [x1: Any<T>, x2: Any<T>, options: UfuncOptions]> &
  Each<'negative' | 'abs' | 'sqrt' | 'logicalNot' | 'isnan' | 'isfinite', [x: T, options: UfuncOptions]> &
  Each<'where', [condition: Any<T>, x: Any<T>, y: Any<T>, options: Kwargs]> &
  Each<'insert', [arr: Any<T>, obj: Any<T> | string, values: Any<T>, options: AxisOption]> &
  Each<'delete', [arr: Any<T>, obj: Any<T> | string, options: AxisOption]> &
  Each<'append', [arr: Any<T>, values: Any<T>, options: AxisOption]> &
  Each<
    'concatenate' | 'stack' | 'hstack' | 'vstack' | 'columnStack',
    [arrays: readonly Any<T>[], options: JoinOptions & AxisOption]
  > &
  Each<'take', [a: T, indices: ArrayInput, options: TakeOptions]> &
  Each<'reshape' | 'broadcastTo', [a: T, shape: Shape, options: OrderOption]> &
  Each<'transpose', [a: T, options: Optional<{ axes: readonly number[] | null }>]> &
  Each<'moveaxis', [a: T, source: Axes, destination: Axes, options: Kwargs]> &
  Each<'expandDims', [a: T, axis: Axes, options: Kwargs]> &
  Each<'squeeze' | 'flip', [a: T, options: AxisOption<Axes | null>]> &
  Each<'sort', [a: T, options: AxisOption]> &
  Each<
    | 'ravel'
    | 'copy'
    | 'nonzero'
    | 'flatnonzero'
    | 'unique'
    | 'diff'
    | 'histogram'
    | 'bincount'
    | 'zerosLike'
    | 'onesLike'
    | 'emptyLike',
    [a: T, options: Kwargs]
  > &
  Each<'searchsorted' | 'setdiff1d' | 'fullLike', [a: Any<T>, b: Any<T>, options: Kwargs]> &
  Each<'savez' | 'savezCompressed', [file: Destination, arrays: NamedArrays<Any<T>>, options: Kwargs]> &
  Each<'savetxt', [file: Destination, x: T, options: SavetxtOptions]> &
  Each<'zeros' | 'ones' | 'empty', [shape: Shape, options: Kwargs]> &
  Each<'full', [shape: Shape, fillValue: ArrayInput, options: Kwargs]> &
  Each<'array' | 'asarray' | 'arange' | 'linspace' | 'fromiter', unknown[]>;

/** Functions made by `overridable` go in by name too. */
export type Implementations<T> = Optional<Known<T>> &
  Readonly<Record<string, ((...args: never[]) => unknown) | undefined>>;
