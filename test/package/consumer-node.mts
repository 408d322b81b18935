// These entry points take an AbortSignal, so they need Node's types, which the main one does not.

import * as np from 'ndfold';
import { createExecutor } from 'ndfold/bullmq';
import { open, type ChunkedArray } from 'ndfold/chunked';
import { sum } from 'ndfold/promises';
import { readNpy } from 'ndfold/stream';
import { aggregate } from 'ndfold/table';

const lazy: ChunkedArray = np.sum(await open('big.npy'), { axis: 0 });
const executor = createExecutor({ connection: 'redis://localhost', root: '.' });
for await (const batch of readNpy('big.npy', { dtype: 'int8' })) console.log(1n + (await sum(batch)));
await lazy.save('totals.npy', { executor, signal: AbortSignal.timeout(1000) });
console.log(1n + aggregate('big.csv', { folds: { rows: ['count'] } }).rows.item());
