// These entry points take an AbortSignal, so they need Node's types, which the main one does not.

import * as np from 'ndfold';
import { createExecutor } from 'ndfold/bullmq';
import { open, type ChunkedArray } from 'ndfold/chunked';

const lazy: ChunkedArray = np.sum(await open('big.npy'), { axis: 0 });
const executor = createExecutor({ connection: 'redis://localhost', root: '.' });
await lazy.save('totals.npy', { executor, signal: AbortSignal.timeout(1000) });
