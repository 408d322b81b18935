// Files, promises, streams and Arrow. Compiled by types.test.js; nothing here runs.

import * as arrow from 'apache-arrow';
import * as np from 'ndfold';
import type { NDArray, NumericDType } from 'ndfold';
import { fromArrow, toArrow } from 'ndfold/arrow';
import * as later from 'ndfold/promises';
import { readCsv, readNpy, RunningStats } from 'ndfold/stream';
import { typeOf } from './type-of.js';

const ints = np.zeros([2, 3], { dtype: 'int32' });
declare const path: string;
declare const signal: AbortSignal;

typeOf(np.load(path)).is<NDArray<NumericDType>>();
typeOf(np.load(path, { dtype: 'object' })).is<NDArray<'object'>>();
typeOf(np.load('a.npz', { dtype: 'int8' })).is<Map<string, NDArray<'int8'>>>();
typeOf(np.load(Buffer.alloc(0), { format: 'npz' })).is<Map<string, NDArray<NumericDType>>>();
typeOf(np.loadtxt(path)).is<NDArray<'float64'>>();
typeOf(np.loadtxt(path, { dtype: 'int64', byName: true })).is<Map<string, NDArray<'int64'>>>();
typeOf(np.savez(null, { ints }).toString('hex')).is<string>();
np.savetxt(path, ints, { header: ['a', 'b', 'c'] });

typeOf(later.sum(ints)).is<Promise<bigint>>();
typeOf(later.sum(ints, { signal })).is<Promise<bigint>>();
typeOf(later.sum(ints, { axis: 0, signal })).is<Promise<NDArray<'int64'>>>();
typeOf(later.var(ints, 1)).is<Promise<NDArray<'float64'>>>();
typeOf(later.cumsum(ints, { dtype: 'float32', signal })).is<Promise<NDArray<'float32'>>>();
typeOf(later.insert(ints, 1, 0, { out: ints, signal })).is<Promise<NDArray<'int32'>>>();
typeOf(later.delete(ints, 1, 0)).is<Promise<NDArray<'int32'>>>();
typeOf(later.add(ints, 0.5, { signal })).is<Promise<NDArray<'float64'>>>();
typeOf(later.add.reduce(ints, { axis: null, signal })).is<Promise<bigint>>();
typeOf(later.concatenate([ints, ints], { signal })).is<Promise<NDArray<'int32'>>>();
typeOf(later.nonzero(ints, { signal })).is<Promise<NDArray<'int64'>[]>>();
typeOf(later.unique(ints, { returnCounts: true, signal })).is<
  Promise<[NDArray<'int32'>, NDArray<'int64'>]>
>();
typeOf(later.load('a.npz', { signal })).is<Promise<Map<string, NDArray<NumericDType>>>>();
typeOf(later.save(path, ints, { signal })).is<Promise<void>>();
// @ts-expect-error -- only ndfold/promises takes a signal
np.sum(ints, { signal });
// @ts-expect-error -- nor does an option that is unknown pass there
await later.sum(ints, { keepDims: true });

for await (const batch of readNpy(path, { dtype: 'uint8' })) typeOf(batch).is<NDArray<'uint8'>>();
for await (const batch of readCsv(process.stdin)) typeOf(batch).is<NDArray<'float64'>>();
typeOf(new RunningStats().mean()).is<number>();
typeOf(new RunningStats({ dtype: 'int16' }).sum()).is<bigint>();
typeOf(new RunningStats({ axis: 0, dtype: 'float32' }).max()).is<NDArray<'float32'>>();

const vector = arrow.makeVector(Int16Array.of(1));
typeOf(fromArrow(vector)).is<NDArray<'int16'>>();
typeOf(fromArrow(arrow.makeTable({ a: Int8Array.of(1) }), { dtype: 'float64' })).is<NDArray<'float64'>>();
typeOf(toArrow(ints.ravel())).is<arrow.Vector<arrow.Int32>>();
typeOf(toArrow({ a: [1] })).is<arrow.Table>();
typeOf(np.sum(vector)).is<number | bigint>();
typeOf(later.mean(vector)).is<Promise<number>>();
typeOf(np.insert(vector, 0, null)).is<arrow.Vector<arrow.Int16>>();
