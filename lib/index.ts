import type { DType } from '../types/dtypes.js';
import { NDArray as NDArrayImplementation, type NDArrayClass } from './ndarray/ndarray.js';

/** A strided N-d view of a typed array. */
export const NDArray = NDArrayImplementation as unknown as NDArrayClass;
export type NDArray<D extends DType = DType> = NDArrayImplementation<D>;

export { AxisError, IndexError, OverflowError, ValueError } from './base/errors.js';
export * from './base/symbols.js';
export * from './functions/index.js';
export type { MemoryUse } from './functions/runtime/memory.js';
export type { Runtime } from './functions/runtime/runtime.js';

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
export type { LoadtxtOptions, SavetxtOptions, Serialized } from '../types/files.js';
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
