import type { DType } from '../types/dtypes.js';
import { NDArray as NDArrayImplementation, type NDArrayClass } from './array/ndarray.js';
import './ops/derived.js';
import './ops/methods.js';

/** A strided N-d view of a typed array. */
export const NDArray = NDArrayImplementation as unknown as NDArrayClass;
export type NDArray<D extends DType = DType> = NDArrayImplementation<D>;

export { overridable, overridableFunctions } from './dispatch/overridable.js';
export { duckarray, register } from './dispatch/register.js';
export { AxisError, IndexError, OverflowError, ValueError } from './errors.js';
export { load, save, savez, savezCompressed } from './io/binary.js';
export { loadtxt, savetxt } from './io/text.js';
export { runtime, setThreads, type Runtime } from './native/runtime.js';
export { bincount, histogram } from './ops/counting.js';
export {
  array,
  asarray,
  empty,
  emptyLike,
  fromiter,
  full,
  fullLike,
  ones,
  onesLike,
  zeros,
  zerosLike,
} from './ops/creation.js';
export { diff } from './ops/differences.js';
export { insert, remove as delete } from './ops/editing.js';
export { argmax, argmin, max, min, nanargmax, nanargmin, nanmax, nanmin } from './ops/extremes.js';
export { append, columnStack, concatenate, hstack, stack, vstack } from './ops/joining.js';
export { random } from './ops/random.js';
export { arange, linspace } from './ops/ranges.js';
export { cumprod, cumsum, cumulativeProd, cumulativeSum, nancumprod, nancumsum } from './ops/scans.js';
export { searchsorted, sort } from './ops/searching.js';
export { flatnonzero, nonzero, take } from './ops/selecting.js';
export { deserialize, serialize, type Serialized } from './ops/serializing.js';
export { setdiff1d, unique } from './ops/sets.js';
export {
  broadcastTo,
  copy,
  expandDims,
  flip,
  moveaxis,
  ravel,
  reshape,
  squeeze,
  transpose,
} from './ops/shaping.js';
export { mean, median, nanmean, nanstd, nanvar, std, variance as var } from './ops/statistics.js';
export { nanprod, nansum, prod, sum } from './ops/sums.js';
export { all, any, countNonzero } from './ops/truth.js';
export * from './ops/ufuncs.js';
export * from './protocol.js';

export type { ArrayInput, Axes, DTypeOf, NestedList, Out, Shape } from '../types/arrays.js';
export type {
  DType,
  NumericDType,
  Promote,
  Scalar,
  ScalarOf,
  StorageOf,
  TypedArray,
} from '../types/dtypes.js';
export type { LoadtxtOptions, SavetxtOptions } from '../types/files.js';
export type { Implementations } from '../types/implementations.js';
export type {
  CumprodOptions,
  CumsumOptions,
  ExtremeOptions,
  MeanOptions,
  ProdOptions,
  SumOptions,
  UfuncOptions,
  VarianceOptions,
} from '../types/options.js';
export type { ArrayFunction, Constructor, Kwargs, RegisterOptions, UfuncMethod } from '../types/protocol.js';
