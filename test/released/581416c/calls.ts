// Calls that this release compiles, each with the type that it gives there.

import * as np from 'ndfold';
import type { NDArray } from 'ndfold';

declare const open: NDArray;
declare const floats: NDArray<'float64'>;
declare const ints: NDArray<'int32'>;

np.abs(ints) satisfies NDArray<'int32'>;
np.add(ints, ints) satisfies NDArray<'int32'>;
np.all(ints) satisfies boolean;
np.all(open) satisfies boolean;
np.all(open, 0) satisfies NDArray<'bool'>;
np.any(ints) satisfies boolean;
np.any(open) satisfies boolean;
np.any(open, 0) satisfies NDArray<'bool'>;
np.append(ints, ints) satisfies NDArray<'int32'>;
np.argmax(ints) satisfies number;
np.argmax(open) satisfies number;
np.argmax(open, 0) satisfies NDArray<'int64'>;
np.argmin(ints) satisfies number;
np.argmin(open) satisfies number;
np.argmin(open, 0) satisfies NDArray<'int64'>;
np.array(ints) satisfies NDArray<'int32'>;
np.asarray(ints) satisfies NDArray<'int32'>;
np.bincount(ints) satisfies NDArray<'int64'>;
np.bincount(open) satisfies NDArray<'int64'>;
np.broadcastTo(ints, 1) satisfies NDArray<'int32'>;
np.columnStack(ints) satisfies NDArray<'int32'>;
np.concatenate(ints) satisfies NDArray<'int32'>;
np.copy(ints) satisfies NDArray<'int32'>;
np.countNonzero(ints) satisfies number;
np.countNonzero(open) satisfies number;
np.countNonzero(open, 0) satisfies NDArray<'int64'>;
np.cumprod(ints) satisfies NDArray<'int64'>;
np.cumprod(open) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.cumprod(open, 0) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.cumsum(ints) satisfies NDArray<'int64'>;
np.cumsum(open) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.cumsum(open, 0) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.cumulativeProd(ints) satisfies NDArray<'int64'>;
np.cumulativeProd(open) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.cumulativeProd(open, 0) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.cumulativeSum(ints) satisfies NDArray<'int64'>;
np.cumulativeSum(open) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.cumulativeSum(open, 0) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.delete(ints, ints) satisfies NDArray<'int32'>;
np.diff(ints) satisfies NDArray<'int32'>;
np.divide(ints, ints) satisfies NDArray<'float64'>;
np.duckarray(ints) satisfies NDArray<'int32'>;
np.duckarray(open) satisfies NDArray;
np.empty(3) satisfies NDArray<'float64'>;
np.emptyLike(ints) satisfies NDArray<'int32'>;
np.equal(ints, ints) satisfies NDArray<'bool'>;
np.equal(open, 0.5) satisfies NDArray<'bool'>;
np.equal(open, 0) satisfies NDArray<'bool'>;
np.expandDims(ints, 1) satisfies NDArray<'int32'>;
np.flatnonzero(ints) satisfies NDArray<'int64'>;
np.flatnonzero(open) satisfies NDArray<'int64'>;
np.flip(ints) satisfies NDArray<'int32'>;
np.fromiter([ints, ints]) satisfies NDArray<'int32'>;
np.full(0, 1) satisfies NDArray<'float64'>;
np.fullLike(ints, ints) satisfies NDArray<'int32'>;
np.greater(ints, ints) satisfies NDArray<'bool'>;
np.greater(open, 0.5) satisfies NDArray<'bool'>;
np.greater(open, 0) satisfies NDArray<'bool'>;
np.greaterEqual(ints, ints) satisfies NDArray<'bool'>;
np.greaterEqual(open, 0.5) satisfies NDArray<'bool'>;
np.greaterEqual(open, 0) satisfies NDArray<'bool'>;
np.hstack(ints) satisfies NDArray<'int32'>;
np.insert(ints, ints, ints) satisfies NDArray<'int32'>;
np.isfinite(ints) satisfies NDArray<'bool'>;
np.isfinite(open) satisfies NDArray<'bool'>;
np.isnan(ints) satisfies NDArray<'bool'>;
np.isnan(open) satisfies NDArray<'bool'>;
np.less(ints, ints) satisfies NDArray<'bool'>;
np.less(open, 0.5) satisfies NDArray<'bool'>;
np.less(open, 0) satisfies NDArray<'bool'>;
np.lessEqual(ints, ints) satisfies NDArray<'bool'>;
np.lessEqual(open, 0.5) satisfies NDArray<'bool'>;
np.lessEqual(open, 0) satisfies NDArray<'bool'>;
np.linspace(0, 1) satisfies NDArray<'float64'>;
np.logicalAnd(ints, ints) satisfies NDArray<'bool'>;
np.logicalAnd(open, 0.5) satisfies NDArray<'bool'>;
np.logicalAnd(open, 0) satisfies NDArray<'bool'>;
np.logicalNot(ints) satisfies NDArray<'bool'>;
np.logicalNot(open) satisfies NDArray<'bool'>;
np.logicalOr(ints, ints) satisfies NDArray<'bool'>;
np.logicalOr(open, 0.5) satisfies NDArray<'bool'>;
np.logicalOr(open, 0) satisfies NDArray<'bool'>;
np.max(ints) satisfies number;
np.maximum(ints, ints) satisfies NDArray<'int32'>;
np.mean(ints) satisfies number;
np.mean(open) satisfies number;
np.mean(open, 0) satisfies NDArray<'float32' | 'float64'>;
np.median(ints) satisfies number;
np.median(open) satisfies number;
np.median(open, 0) satisfies NDArray<'float32' | 'float64'>;
np.min(ints) satisfies number;
np.minimum(ints, ints) satisfies NDArray<'int32'>;
np.moveaxis(ints, 0, 1) satisfies NDArray<'int32'>;
np.multiply(ints, ints) satisfies NDArray<'int32'>;
np.nanargmax(ints) satisfies number;
np.nanargmax(open) satisfies number;
np.nanargmax(open, 0) satisfies NDArray<'int64'>;
np.nanargmin(ints) satisfies number;
np.nanargmin(open) satisfies number;
np.nanargmin(open, 0) satisfies NDArray<'int64'>;
np.nancumprod(ints) satisfies NDArray<'int64'>;
np.nancumprod(open) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.nancumprod(open, 0) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.nancumsum(ints) satisfies NDArray<'int64'>;
np.nancumsum(open) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.nancumsum(open, 0) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.nanmax(ints) satisfies number;
np.nanmean(ints) satisfies number;
np.nanmean(open) satisfies number;
np.nanmean(open, 0) satisfies NDArray<'float32' | 'float64'>;
np.nanmin(ints) satisfies number;
np.nanprod(ints) satisfies bigint;
np.nanprod(open, 0.5) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.nanprod(open, 0) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.nanstd(ints) satisfies number;
np.nanstd(open) satisfies number;
np.nanstd(open, 0) satisfies NDArray<'float32' | 'float64'>;
np.nansum(ints) satisfies bigint;
np.nansum(open, 0.5) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.nansum(open, 0) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.nanvar(ints) satisfies number;
np.nanvar(open) satisfies number;
np.nanvar(open, 0) satisfies NDArray<'float32' | 'float64'>;
np.negative(ints) satisfies NDArray<'int32'>;
np.nonzero(ints) satisfies NDArray<'int64'>[];
np.nonzero(open) satisfies NDArray<'int64'>[];
np.notEqual(ints, ints) satisfies NDArray<'bool'>;
np.notEqual(open, 0.5) satisfies NDArray<'bool'>;
np.notEqual(open, 0) satisfies NDArray<'bool'>;
np.ones(3) satisfies NDArray<'float64'>;
np.onesLike(ints) satisfies NDArray<'int32'>;
np.prod(ints) satisfies bigint;
np.prod(open, 0.5) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.prod(open, 0) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.ravel(ints) satisfies NDArray<'int32'>;
np.reshape(ints, 1) satisfies NDArray<'int32'>;
np.searchsorted(ints, ints) satisfies NDArray<'int64'>;
np.searchsorted(open, 0.5) satisfies number;
np.searchsorted(open, 0) satisfies number;
np.setdiff1d(ints, ints) satisfies NDArray<'int32'>;
np.sort(ints) satisfies NDArray<'int32'>;
np.sqrt(ints) satisfies NDArray<'float64'>;
np.squeeze(ints) satisfies NDArray<'int32'>;
np.stack(ints) satisfies NDArray<'int32'>;
np.std(ints) satisfies number;
np.std(open) satisfies number;
np.std(open, 0) satisfies NDArray<'float32' | 'float64'>;
np.subtract(ints, ints) satisfies NDArray<'int32'>;
np.sum(ints) satisfies bigint;
np.sum(open, 0.5) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.sum(open, 0) satisfies NDArray<'object' | 'int64' | 'uint64' | 'float32' | 'float64'>;
np.take(ints, ints) satisfies NDArray<'int32'>;
np.transpose(ints) satisfies NDArray<'int32'>;
np.unique(ints) satisfies NDArray<'int32'>;
np.var(ints) satisfies number;
np.var(open) satisfies number;
np.var(open, 0) satisfies NDArray<'float32' | 'float64'>;
np.vstack(ints) satisfies NDArray<'int32'>;
np.where(ints, ints, ints) satisfies NDArray<'int32'>;
np.zeros(3) satisfies NDArray<'float64'>;
np.zerosLike(ints) satisfies NDArray<'int32'>;

export type {
  NDArray,
  AxisError,
  IndexError,
  OverflowError,
  ValueError,
  Runtime,
  ArrayInput,
  Axes,
  DTypeOf,
  NestedList,
  Out,
  Shape,
  DType,
  NumericDType,
  Promote,
  Scalar,
  ScalarOf,
  StorageOf,
  TypedArray,
  LoadtxtOptions,
  SavetxtOptions,
  Implementations,
  CumprodOptions,
  CumsumOptions,
  ExtremeOptions,
  MeanOptions,
  ProdOptions,
  SumOptions,
  UfuncOptions,
  VarianceOptions,
  ArrayFunction,
  Constructor,
  Kwargs,
  RegisterOptions,
  UfuncMethod,
  NotImplemented,
  NotImplementedButCoercible,
} from 'ndfold';
export const names = [
  np.AxisError,
  np.IndexError,
  np.NDArray,
  np.NotImplemented,
  np.NotImplementedButCoercible,
  np.OverflowError,
  np.ValueError,
  np.abs,
  np.add,
  np.all,
  np.any,
  np.append,
  np.arange,
  np.argmax,
  np.argmin,
  np.array,
  np.arrayFunction,
  np.arrayUfunc,
  np.asarray,
  np.bincount,
  np.broadcastTo,
  np.columnStack,
  np.concatenate,
  np.copy,
  np.countNonzero,
  np.cumprod,
  np.cumsum,
  np.cumulativeProd,
  np.cumulativeSum,
  np.delete,
  np.diff,
  np.divide,
  np.duckarray,
  np.empty,
  np.emptyLike,
  np.equal,
  np.expandDims,
  np.flatnonzero,
  np.flip,
  np.fromiter,
  np.full,
  np.fullLike,
  np.greater,
  np.greaterEqual,
  np.histogram,
  np.hstack,
  np.insert,
  np.isfinite,
  np.isnan,
  np.less,
  np.lessEqual,
  np.linspace,
  np.load,
  np.loadtxt,
  np.logicalAnd,
  np.logicalNot,
  np.logicalOr,
  np.max,
  np.maximum,
  np.mean,
  np.median,
  np.min,
  np.minimum,
  np.moveaxis,
  np.multiply,
  np.nanargmax,
  np.nanargmin,
  np.nancumprod,
  np.nancumsum,
  np.nanmax,
  np.nanmean,
  np.nanmin,
  np.nanprod,
  np.nanstd,
  np.nansum,
  np.nanvar,
  np.negative,
  np.nonzero,
  np.notEqual,
  np.ones,
  np.onesLike,
  np.overridable,
  np.overridableFunctions,
  np.prod,
  np.random,
  np.ravel,
  np.register,
  np.reshape,
  np.resultTypes,
  np.runtime,
  np.save,
  np.savetxt,
  np.savez,
  np.savezCompressed,
  np.searchsorted,
  np.setThreads,
  np.setdiff1d,
  np.sort,
  np.sqrt,
  np.squeeze,
  np.stack,
  np.std,
  np.subtract,
  np.sum,
  np.take,
  np.toNDArray,
  np.transpose,
  np.unique,
  np.var,
  np.vstack,
  np.where,
  np.zeros,
  np.zerosLike,
] as const;
