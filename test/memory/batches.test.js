// When results may pile up beyond the usual batch. The heap's size and the free memory are stand-ins.

const MB = 1e6;
const mockMachine = { heap: 0, free: 0 };

jest.mock('../../lib/addon/binary', () => ({ addon: { spareLimit: () => 36 * 2 ** 20 } }));
jest.mock('../../lib/base/heap', () => ({ heapBytes: () => ({ used: mockMachine.heap }) }));
jest.mock('../../lib/memory/headroom', () => ({ mostBeyondLimit: () => mockMachine.free }));

function batchesBeside(heap, free = Infinity) {
  Object.assign(mockMachine, { heap, free });
  jest.resetModules();
  return require('../../lib/memory/batches');
}

/** Two long batches in a row have survived whole. */
function barredBatches() {
  const batches = batchesBeside(1000 * MB);
  expect([batches.noteLongBatch(1), batches.noteLongBatch(1)]).toEqual([false, true]);
  expect(batches.longBatchBytes(80 * MB, 0)).toBe(0);
  return batches;
}

/** After how many collections a long batch is allowed again. `fates` has the counts [aged, diedYoung] in turn. */
function collectionsUntilAllowed(batches, fates) {
  for (let collections = 0; collections < 200; collections++) {
    if (batches.longBatchBytes(80 * MB, 0) > 0) return collections;
    batches.noteFates(...fates[collections % fates.length]);
  }
  return Infinity;
}

test('a batch is long only beside a large heap, and within the memory that is free', () => {
  expect(batchesBeside(20 * MB).longBatchBytes(80 * MB, 0)).toBe(0);
  expect(batchesBeside(1000 * MB).longBatchBytes(80 * MB, 0)).toBe(240 * MB);
  expect(batchesBeside(1000 * MB, 100 * MB).longBatchBytes(80 * MB, 0)).toBe(100 * MB);
  expect(batchesBeside(1000 * MB, 0).longBatchBytes(80 * MB, 0)).toBe(0);
});

test('a long batch that ends in mid-calculation now and then bars none', () => {
  const batches = batchesBeside(1000 * MB);
  expect([1, 0.3, 1, 0.6, 1].some((share) => batches.noteLongBatch(share))).toBe(false);
  expect(batches.longBatchBytes(80 * MB, 0)).toBe(240 * MB);
});

test('long batches stay barred while a program keeps its results', () => {
  expect(collectionsUntilAllowed(barredBatches(), [[1, 0]])).toBe(Infinity);
});

test('they return for a chain of steps, whose first results grow old in short batches', () => {
  const chain = [
    [0, 0],
    [1, 0],
    [1, 0],
    [0, 2],
  ];
  expect(collectionsUntilAllowed(barredBatches(), chain)).toBeLessThanOrEqual(16);
  expect(collectionsUntilAllowed(barredBatches(), [[0, 1]])).toBeLessThanOrEqual(16);
});
