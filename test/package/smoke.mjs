import { deepStrictEqual } from 'node:assert';
import * as np from 'ndfold';
import { cumsum, insert, sum } from 'ndfold';
import { open } from 'ndfold/chunked';
import * as later from 'ndfold/promises';
import { readNpy } from 'ndfold/stream';
import { aggregate } from 'ndfold/table';
import { assertArrayEqual } from 'ndfold/testing';

deepStrictEqual([sum([1, 2]), np.var([1, 3])], [3, 1]);
assertArrayEqual(cumsum(np.delete(insert([1, 9], 1, 2), -1)), [1, 3]);

np.save('smoke.npy', [1, 2]);
readNpy('smoke.npy').forEach(async (batch) => deepStrictEqual(await later.var(batch), 0.25));
open('smoke.npy').then(async (lazy) => deepStrictEqual(await sum(lazy).compute(), 3));

const [table, totals] = [Buffer.from('k,x\na,1.5\nb,2\na,3'), { by: 'k', folds: { x: ['sum', 'x'] } }];
assertArrayEqual(aggregate(table, totals).x, [4.5, 2]);
later.aggregate(table, totals).then(({ x }) => assertArrayEqual(x, [4.5, 2]));
