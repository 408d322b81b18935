import type { DType } from '../types/dtypes.js';
import { NDArray as NDArrayImplementation, type NDArrayClass } from './ndarray/ndarray.js';

/** A strided N-d view of a typed array. */
export const NDArray = NDArrayImplementation as unknown as NDArrayClass;
export type NDArray<D extends DType = DType> = NDArrayImplementation<D>;

export { Categorical } from './ndarray/categorical.js';
export type { KeyInput, Texts, WindowInput } from '../types/keys.js';
export { AxisError, IndexError, OverflowError, ValueError } from './base/errors.js';
export * from './base/symbols.js';
export * from './functions/index.js';
export type { MemoryUse } from './functions/runtime/memory.js';
export type { Runtime } from './functions/runtime/runtime.js';

export type { ArrayInput, Axes, DTypeOf, NestedList, Out, Shape } from '../types/arrays.js';
export type {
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
} from '../types/dtypes.js';
export type { Description, LoadtxtOptions, SavetxtOptions, Serialized, TableFormat } from '../types/files.js';
export type { Column, Labels, TextColumn } from '../types/columns.js';
export type { Generator } from '../types/random.js';
export type { Implementations } from '../types/implementations.js';
export type {
  CumprodOptions,
  CumsumOptions,
  ExtremeOptions,
  MeanOptions,
  ProdOptions,
  QuantileOptions,
  SumOptions,
  UfuncOptions,
  VarianceOptions,
} from '../types/options.js';
export type { ArrayFunction, Constructor, Kwargs, RegisterOptions, UfuncMethod } from '../types/protocol.js';
