// Compiled by types.test.js against the built declarations. Nothing here runs.

import * as np from 'ndfold';
import type { NDArray } from 'ndfold';
import { typeOf } from './type-of.js';

const ints = np.zeros([2, 3], { dtype: 'int32' });
const floats = np.array([[1, 2]]);
const bytes = new Uint8Array(3);
declare const maybeAxis: number | undefined;
declare const some: number;

typeOf(ints).is<NDArray<'int32'>>();
typeOf(floats).is<NDArray<'float64'>>();
typeOf(np.array([1n])).is<NDArray<'int64'>>();
typeOf(np.array([[true]])).is<NDArray<'bool'>>();
typeOf(np.array([{}], { dtype: 'object' })).is<NDArray<'object'>>();
typeOf(np.asarray(Buffer.alloc(1))).is<NDArray<'uint8'>>();
typeOf(new np.NDArray(new Float32Array(4), { shape: [2, 2] })).is<NDArray<'float32'>>();
typeOf(new np.NDArray(bytes, { dtype: 'bool' })).is<NDArray<'bool'>>();
typeOf(np.arange(3n)).is<NDArray<'int64'>>();
typeOf(np.arange(0, 1, 0.1)).is<NDArray<'float64'>>();
typeOf(np.onesLike(ints)).is<NDArray<'int32'>>();
typeOf(np.fullLike(ints, 2, { dtype: 'int8' })).is<NDArray<'int8'>>();
typeOf(np.load('a.npy', { dtype: 'int8' })).is<NDArray<'int8'>>();

typeOf(np.sum(ints)).is<bigint>();
typeOf(np.sum([1, 2])).is<number>();
typeOf(np.sum(ints, 0)).is<NDArray<'int64'>>();
typeOf(np.sum(bytes, { axis: [0] })).is<NDArray<'uint64'>>();
typeOf(np.sum(ints, { axis: null, initial: 1 })).is<bigint>();
typeOf(np.sum(ints, { keepdims: true })).is<NDArray<'int64'>>();
typeOf(np.sum(ints, { dtype: 'float32' })).is<number>();
typeOf(np.sum(ints, { axis: maybeAxis })).is<bigint | NDArray<'int64'>>();
typeOf(np.sum(ints, { axis: 0, out: bytes })).is<typeof bytes>();
typeOf(ints.sum()).is<bigint>();
typeOf(ints.sum({ axis: 1, dtype: 'int8' })).is<NDArray<'int8'>>();
typeOf(np.add.reduce(ints)).is<NDArray<'int64'>>();
typeOf(np.add.reduce(ints, { dtype: 'int8' })).is<NDArray<'int8'>>();
typeOf(np.add.reduce(ints, { axis: null })).is<bigint>();
typeOf(np.max(ints)).is<number>();
typeOf(np.argmin(ints)).is<number>();
typeOf(ints.argmin(0)).is<NDArray<'int64'>>();
typeOf(np.any(ints)).is<boolean>();
typeOf(np.var(ints, { axis: 0, ddof: 1 })).is<NDArray<'float64'>>();
typeOf(np.cumsum(ints)).is<NDArray<'int64'>>();
typeOf(floats.cumsum({ out: bytes })).is<typeof bytes>();
typeOf(np.insert(ints, '::2', 0, 1)).is<NDArray<'int32'>>();
typeOf(np.insert(floats, 1, [2], { out: bytes })).is<typeof bytes>();
typeOf(np.delete(bytes, [0])).is<NDArray<'uint8'>>();

typeOf(np.add(ints, 1)).is<NDArray<'int32'>>();
typeOf(np.add(ints, 1.5)).is<NDArray<'float64'>>();
typeOf(np.add(ints, some)).is<NDArray<'int32' | 'float64'>>();
typeOf(np.multiply(floats, some)).is<NDArray<'float64'>>();
typeOf(np.add(bytes, new Int8Array(3))).is<NDArray<'int16'>>();
typeOf(np.divide(ints, 2)).is<NDArray<'float64'>>();
typeOf(np.less(ints, floats)).is<NDArray<'bool'>>();
typeOf(np.sqrt(some)).is<number>();
typeOf(np.where([true], ints, 0)).is<NDArray<'int32'>>();
typeOf(np.concatenate([ints, floats])).is<NDArray<'float64'>>();
typeOf(np.concatenate([ints, ints], { axis: 1 })).is<NDArray<'int32'>>();
typeOf(np.vstack([bytes].map((row) => row))).is<NDArray<'uint8'>>();
typeOf(np.diff(ints, { prepend: 0 })).is<NDArray<'int32'>>();
typeOf(np.take(ints, 0)).is<number>();
typeOf(ints.take([0], { axis: 1 })).is<NDArray<'int32'>>();
typeOf(np.searchsorted(floats, 1)).is<number>();
typeOf(np.unique(ints, { returnCounts: true })).is<[NDArray<'int32'>, NDArray<'int64'>]>();
typeOf(np.histogram(ints, { bins: 5 })).is<[counts: NDArray<'int64'>, edges: NDArray<'float64'>]>();
typeOf(np.random.normal({ loc: 5, size: 3 })).is<NDArray<'float64'>>();
typeOf(np.random.randint(5)).is<bigint>();
typeOf(ints.T.slice('1:').astype('uint64').get(0, 0)).is<bigint>();
typeOf(ints.toTypedArray()).is<Int32Array>();

export const general: NDArray = ints;
typeOf(np.sum(general, 0).dtype).is<'int64' | 'uint64' | 'float32' | 'float64' | 'object'>();
export class Subclass extends np.NDArray<'float64'> {}
typeOf(np.sum(new Subclass(new Float64Array(1)))).is<number>();

// @ts-expect-error an unknown option
np.sum(ints, { axis: 0, keepDims: true });
// @ts-expect-error an unknown dtype
np.zeros(1, { dtype: 'float' });
// @ts-expect-error not an array
np.sum('12');
// @ts-expect-error only one axis
np.cumsum(ints, [0, 1]);
// @ts-expect-error another dtype
export const wrong: NDArray<'int8'> = ints;

declare class Length {
  readonly [np.resultTypes]: { sum: Length; less: NDArray<'bool'>; default: Length };
}
declare const length: Length;
declare const undeclared: { [np.arrayFunction](): unknown };

typeOf(np.sum(length)).is<Length>();
typeOf(np.sum(length, { axis: 0 })).is<Length>();
typeOf(np.less(1, length)).is<NDArray<'bool'>>();
typeOf(np.concatenate([floats, length])).is<Length>();
typeOf(np.zeros(3, { like: length })).is<Length>();
typeOf(np.sum(undeclared)).is<unknown>();
typeOf(np.duckarray(length)).is<Length>();
typeOf(np.duckarray([1])).is<NDArray<'float64'>>();
np.register(Length, {
  sum(a, options) {
    typeOf(a).is<Length>();
    typeOf(options.keepdims).is<boolean | undefined>();
  },
});
