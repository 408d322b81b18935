import { deepStrictEqual } from 'node:assert';
import * as np from 'ndfold';
import { cumsum, insert, sum } from 'ndfold';
import { assertArrayEqual } from 'ndfold/testing';

deepStrictEqual([sum([1, 2]), np.var([1, 3])], [3, 1]);
assertArrayEqual(cumsum(np.delete(insert([1, 9], 1, 2), -1)), [1, 3]);
