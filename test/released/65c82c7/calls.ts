// Calls that this release compiles, each with the type that it gives there.

import * as np from 'ndfold';
import type { NDArray } from 'ndfold';

declare const open: NDArray;
declare const floats: NDArray<'float64'>;
declare const ints: NDArray<'int32'>;
declare const times: NDArray<'datetime64[ms]'>;
declare const by: np.Categorical;

np.absolute(ints) satisfies NDArray<'int32'>;
np.all(floats, { by }) satisfies NDArray<'bool'>;
np.all(floats, { window: 3 }) satisfies NDArray<'bool'>;
np.allclose(ints, ints) satisfies boolean;
np.any(floats, { by }) satisfies NDArray<'bool'>;
np.any(floats, { window: 3 }) satisfies NDArray<'bool'>;
np.arccos(ints) satisfies NDArray<'float64'>;
np.arcsin(ints) satisfies NDArray<'float64'>;
np.arctan(ints) satisfies NDArray<'float64'>;
np.arctan2(ints, ints) satisfies NDArray<'float64'>;
np.argmax(floats, { by }) satisfies NDArray<'int64'>;
np.argmax(floats, { window: 3 }) satisfies NDArray<'int64'>;
np.argmin(floats, { by }) satisfies NDArray<'int64'>;
np.argmin(floats, { window: 3 }) satisfies NDArray<'int64'>;
np.argpartition(ints, ints) satisfies NDArray<'int64'>;
np.argsort(ints) satisfies NDArray<'int64'>;
np.argwhere(ints) satisfies NDArray<'int64'>;
np.arrayEqual(ints, ints) satisfies boolean;
np.arraySplit(ints, ints) satisfies NDArray<'int32'>[];
np.ascontiguousarray(ints) satisfies NDArray<'int32'>;
np.atleast1d(ints) satisfies NDArray<'int32'>;
np.atleast2d(ints) satisfies NDArray<'int32'>;
np.average(ints) satisfies number;
np.average(floats, { by }) satisfies NDArray<'float64'>;
np.bfill(ints) satisfies NDArray<'int32'>;
np.bfill(floats, { by }) satisfies NDArray<'float64'>;
np.bitwiseAnd(ints, ints) satisfies NDArray<'int32'>;
np.bitwiseOr(ints, ints) satisfies NDArray<'int32'>;
np.bitwiseXor(ints, ints) satisfies NDArray<'int32'>;
np.broadcastArrays(ints) satisfies [NDArray<'int32'>];
np.cbrt(ints) satisfies NDArray<'float64'>;
np.ceil(ints) satisfies NDArray<'int32'>;
np.clip(ints, ints) satisfies NDArray<'int32'>;
np.compress(ints, ints) satisfies NDArray<'int32'>;
np.convolve(ints, ints) satisfies NDArray<'int32'>;
np.copysign(ints, ints) satisfies NDArray<'float64'>;
np.correlate(ints, ints) satisfies NDArray<'int32'>;
np.cos(ints) satisfies NDArray<'float64'>;
np.cosh(ints) satisfies NDArray<'float64'>;
np.countNonzero(floats, { by }) satisfies NDArray<'int64'>;
np.countNonzero(floats, { window: 3 }) satisfies NDArray<'int64'>;
np.cumprod(floats, { by }) satisfies NDArray<'float64'>;
np.cumsum(floats, { by }) satisfies NDArray<'float64'>;
np.cumulativeProd(floats, { by }) satisfies NDArray<'float64'>;
np.cumulativeSum(floats, { by }) satisfies NDArray<'float64'>;
np.deg2rad(ints) satisfies NDArray<'float64'>;
np.diag(ints) satisfies NDArray<'int32'>;
np.diagonal(ints) satisfies NDArray<'int32'>;
np.diff(floats, { by }) satisfies NDArray<'float64'>;
np.diff(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.diff(times) satisfies NDArray<'timedelta64[ms]'>;
np.digitize(ints, ints) satisfies NDArray<'int64'>;
np.dot(ints, ints) satisfies NDArray<'int32'> & number;
np.ewmMean(ints) satisfies NDArray<'float64'>;
np.ewmMean(floats, { by }) satisfies NDArray<'float64'>;
np.ewmStd(ints) satisfies NDArray<'float64'>;
np.ewmStd(floats, { by }) satisfies NDArray<'float64'>;
np.ewmVar(ints) satisfies NDArray<'float64'>;
np.ewmVar(floats, { by }) satisfies NDArray<'float64'>;
np.exp(ints) satisfies NDArray<'float64'>;
np.exp2(ints) satisfies NDArray<'float64'>;
np.expm1(ints) satisfies NDArray<'float64'>;
np.eye(3) satisfies NDArray<'float64'>;
np.ffill(ints) satisfies NDArray<'int32'>;
np.ffill(floats, { by }) satisfies NDArray<'float64'>;
np.first(ints) satisfies number;
np.first(floats, { by }) satisfies NDArray<'float64'>;
np.floor(ints) satisfies NDArray<'int32'>;
np.floorDivide(ints, ints) satisfies NDArray<'int32'>;
np.fmax(ints, ints) satisfies NDArray<'int32'>;
np.fmin(ints, ints) satisfies NDArray<'int32'>;
np.fmod(ints, ints) satisfies NDArray<'int32'>;
np.geomspace(0, 1) satisfies NDArray<'float64'>;
np.histogramBinEdges(ints) satisfies NDArray<'float64'>;
np.hypot(ints, ints) satisfies NDArray<'float64'>;
np.identity(3) satisfies NDArray<'float64'>;
np.inner(ints, ints) satisfies NDArray<'int32'> & number;
np.interp(ints, ints, ints) satisfies NDArray<'float64'>;
np.intersect1d(ints, ints) satisfies NDArray<'int32'>;
np.invert(ints) satisfies NDArray<'int32'>;
np.isclose(ints, ints) satisfies NDArray<'bool'>;
np.isin(ints, ints) satisfies NDArray<'bool'>;
np.isinf(ints) satisfies NDArray<'bool'>;
np.isnat(ints) satisfies NDArray<'bool'>;
np.last(ints) satisfies number;
np.last(floats, { by }) satisfies NDArray<'float64'>;
np.leftShift(ints, ints) satisfies NDArray<'int32'>;
np.lexsort(ints) satisfies NDArray<'int64'>;
np.log(ints) satisfies NDArray<'float64'>;
np.log10(ints) satisfies NDArray<'float64'>;
np.log1p(ints) satisfies NDArray<'float64'>;
np.log2(ints) satisfies NDArray<'float64'>;
np.logaddexp(ints, ints) satisfies NDArray<'float64'>;
np.logicalXor(ints, ints) satisfies NDArray<'bool'>;
np.logspace(0, 1) satisfies NDArray<'float64'>;
np.matmul(ints, ints) satisfies NDArray<'int32'> & number;
np.max(floats, { by }) satisfies NDArray<'float64'>;
np.max(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.max(times) satisfies Date | null;
np.mean(floats, { by }) satisfies NDArray<'float64'>;
np.mean(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.mean(times) satisfies Date | null;
np.median(floats, { by }) satisfies NDArray<'float64'>;
np.median(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.median(times) satisfies Date | null;
np.meshgrid(ints) satisfies [NDArray<'int32'>];
np.min(floats, { by }) satisfies NDArray<'float64'>;
np.min(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.min(times) satisfies Date | null;
np.mod(ints, ints) satisfies NDArray<'int32'>;
np.nanToNum(ints) satisfies NDArray<'int32'>;
np.nanargmax(floats, { by }) satisfies NDArray<'int64'>;
np.nanargmax(floats, { window: 3 }) satisfies NDArray<'int64'>;
np.nanargmin(floats, { by }) satisfies NDArray<'int64'>;
np.nanargmin(floats, { window: 3 }) satisfies NDArray<'int64'>;
np.nancumprod(floats, { by }) satisfies NDArray<'float64'>;
np.nancumsum(floats, { by }) satisfies NDArray<'float64'>;
np.nanmax(floats, { by }) satisfies NDArray<'float64'>;
np.nanmax(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.nanmax(times) satisfies Date | null;
np.nanmean(floats, { by }) satisfies NDArray<'float64'>;
np.nanmean(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.nanmean(times) satisfies Date | null;
np.nanmedian(ints) satisfies number;
np.nanmedian(floats, { by }) satisfies NDArray<'float64'>;
np.nanmedian(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.nanmedian(times) satisfies Date | null;
np.nanmin(floats, { by }) satisfies NDArray<'float64'>;
np.nanmin(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.nanmin(times) satisfies Date | null;
np.nanpercentile(ints, ints) satisfies NDArray<'float64'>;
np.nanpercentile(floats, 0.5, { by }) satisfies NDArray<'float64'>;
np.nanpercentile(floats, 0.5, { window: 3 }) satisfies NDArray<'float64'>;
np.nanprod(floats, { by }) satisfies NDArray<'float64'>;
np.nanprod(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.nanquantile(ints, ints) satisfies NDArray<'float64'>;
np.nanquantile(floats, 0.5, { by }) satisfies NDArray<'float64'>;
np.nanquantile(floats, 0.5, { window: 3 }) satisfies NDArray<'float64'>;
np.nanstd(floats, { by }) satisfies NDArray<'float64'>;
np.nanstd(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.nansum(floats, { by }) satisfies NDArray<'float64'>;
np.nansum(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.nanvar(floats, { by }) satisfies NDArray<'float64'>;
np.nanvar(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.ndim(ints) satisfies number;
np.outer(ints, ints) satisfies NDArray<'int32'>;
np.pad(ints, ints) satisfies NDArray<'int32'>;
np.partition(ints, ints) satisfies NDArray<'int32'>;
np.percentile(ints, ints) satisfies NDArray<'float64'>;
np.percentile(floats, 0.5, { by }) satisfies NDArray<'float64'>;
np.percentile(floats, 0.5, { window: 3 }) satisfies NDArray<'float64'>;
np.power(ints, ints) satisfies NDArray<'int32'>;
np.prod(floats, { by }) satisfies NDArray<'float64'>;
np.prod(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.ptp(ints) satisfies number;
np.ptp(floats, { by }) satisfies NDArray<'float64'>;
np.ptp(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.quantile(ints, ints) satisfies NDArray<'float64'>;
np.quantile(floats, 0.5, { by }) satisfies NDArray<'float64'>;
np.quantile(floats, 0.5, { window: 3 }) satisfies NDArray<'float64'>;
np.rad2deg(ints) satisfies NDArray<'float64'>;
np.rank(ints) satisfies NDArray<'float64'>;
np.rank(floats, { by }) satisfies NDArray<'float64'>;
np.ravelMultiIndex(ints, ints) satisfies NDArray<'int64'>;
np.reciprocal(ints) satisfies NDArray<'int32'>;
np.remainder(ints, ints) satisfies NDArray<'int32'>;
np.repeat(ints, ints) satisfies NDArray<'int32'>;
np.rightShift(ints, ints) satisfies NDArray<'int32'>;
np.rint(ints) satisfies NDArray<'float64'>;
np.roll(ints, 1) satisfies NDArray<'int32'>;
np.round(ints) satisfies NDArray<'int32'>;
np.shape(ints) satisfies readonly number[];
np.shift(ints, 1) satisfies NDArray<'int32'>;
np.shift(floats, 0.5, { by }) satisfies NDArray<'float64'>;
np.sign(ints) satisfies NDArray<'int32'>;
np.signbit(ints) satisfies NDArray<'bool'>;
np.sin(ints) satisfies NDArray<'float64'>;
np.sinh(ints) satisfies NDArray<'float64'>;
np.size(ints) satisfies number;
np.slidingWindowView(ints, ints) satisfies NDArray<'int32'>;
np.sort(times) satisfies NDArray<'datetime64[ms]'>;
np.split(ints, ints) satisfies NDArray<'int32'>[];
np.square(ints) satisfies NDArray<'int32'>;
np.std(floats, { by }) satisfies NDArray<'float64'>;
np.std(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.sum(floats, { by }) satisfies NDArray<'float64'>;
np.sum(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.swapaxes(ints, 0, 1) satisfies NDArray<'int32'>;
np.take(floats, 0.5, { by }) satisfies number;
np.take(floats, 0.5, { window: 3 }) satisfies number;
np.takeAlongAxis(ints, ints) satisfies NDArray<'int32'>;
np.tan(ints) satisfies NDArray<'float64'>;
np.tanh(ints) satisfies NDArray<'float64'>;
np.tile(ints, ints) satisfies NDArray<'int32'>;
np.topK(ints, 1) satisfies [values: NDArray<'int32'>, indices: NDArray<'int64'>];
np.trace(ints) satisfies bigint & NDArray<'int64'>;
np.tril(ints) satisfies NDArray<'int32'>;
np.triu(ints) satisfies NDArray<'int32'>;
np.trunc(ints) satisfies NDArray<'int32'>;
np.union1d(ints, ints) satisfies NDArray<'int32'>;
np.unravelIndex(ints, ints) satisfies NDArray<'int64'>[];
np.var(floats, { by }) satisfies NDArray<'float64'>;
np.var(floats, { window: 3 }) satisfies NDArray<'float64'>;
np.vecdot(ints, ints) satisfies NDArray<'int32'> & number;

export type {
  NDArray,
  Categorical,
  KeyInput,
  Texts,
  WindowInput,
  AxisError,
  IndexError,
  OverflowError,
  ValueError,
  MemoryUse,
  Runtime,
  ArrayInput,
  Axes,
  DTypeOf,
  NestedList,
  Out,
  Shape,
  DatetimeDType,
  DType,
  TimeDType,
  TimedeltaDType,
  NumericDType,
  Promote,
  Scalar,
  ScalarOf,
  StorageOf,
  TypedArray,
  LoadtxtOptions,
  SavetxtOptions,
  Serialized,
  Implementations,
  CumprodOptions,
  CumsumOptions,
  ExtremeOptions,
  MeanOptions,
  ProdOptions,
  QuantileOptions,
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
  np.Categorical,
  np.absolute,
  np.allclose,
  np.applyAlongAxis,
  np.arccos,
  np.arcsin,
  np.arctan,
  np.arctan2,
  np.argpartition,
  np.argsort,
  np.argwhere,
  np.arrayEqual,
  np.arraySplit,
  np.ascontiguousarray,
  np.atleast1d,
  np.atleast2d,
  np.average,
  np.bfill,
  np.bitwiseAnd,
  np.bitwiseOr,
  np.bitwiseXor,
  np.broadcastArrays,
  np.categorical,
  np.cbrt,
  np.ceil,
  np.clip,
  np.compress,
  np.convolve,
  np.copysign,
  np.corrcoef,
  np.correlate,
  np.cos,
  np.cosh,
  np.cov,
  np.datePart,
  np.deg2rad,
  np.deserialize,
  np.diag,
  np.diagonal,
  np.digitize,
  np.dot,
  np.e,
  np.ewmMean,
  np.ewmStd,
  np.ewmVar,
  np.exp,
  np.exp2,
  np.expm1,
  np.eye,
  np.ffill,
  np.finfo,
  np.first,
  np.floor,
  np.floorDivide,
  np.floorTime,
  np.fmax,
  np.fmin,
  np.fmod,
  np.frombuffer,
  np.fuse,
  np.geomspace,
  np.gradient,
  np.histogram2d,
  np.histogramBinEdges,
  np.hypot,
  np.identity,
  np.iinfo,
  np.inf,
  np.inner,
  np.interp,
  np.intersect1d,
  np.invert,
  np.isclose,
  np.isin,
  np.isinf,
  np.isnat,
  np.last,
  np.leftShift,
  np.lexsort,
  np.linalg,
  np.loadColumns,
  np.log,
  np.log10,
  np.log1p,
  np.log2,
  np.logaddexp,
  np.logicalXor,
  np.logspace,
  np.matmul,
  np.memory,
  np.meshgrid,
  np.mod,
  np.nan,
  np.nanToNum,
  np.nanmedian,
  np.nanpercentile,
  np.nanquantile,
  np.ndim,
  np.newaxis,
  np.outer,
  np.pad,
  np.partition,
  np.percentile,
  np.pi,
  np.power,
  np.ptp,
  np.put,
  np.putAlongAxis,
  np.quantile,
  np.rad2deg,
  np.rank,
  np.ravelMultiIndex,
  np.reciprocal,
  np.remainder,
  np.repeat,
  np.resultType,
  np.rightShift,
  np.rint,
  np.roll,
  np.round,
  np.saveColumns,
  np.select,
  np.serialize,
  np.setSpareMemory,
  np.shape,
  np.shift,
  np.sign,
  np.signbit,
  np.sin,
  np.sinh,
  np.size,
  np.slidingWindowView,
  np.split,
  np.square,
  np.swapaxes,
  np.takeAlongAxis,
  np.tan,
  np.tanh,
  np.tile,
  np.topK,
  np.trace,
  np.trapezoid,
  np.tril,
  np.triu,
  np.trunc,
  np.union1d,
  np.unravelIndex,
  np.vecdot,
] as const;
