// Small results share slabs. Nothing of that may show.

const np = require('ndfold');
const { randomArray } = require('../support/arrays.js');
const { expectError, inNewProcess } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');

const assert = require('node:assert');

const small = (value, dtype = 'float64') => np.full(6, value, { dtype });

test.each(['bool', 'int16', 'float32', 'float64', 'int64'])(
  'data of a small %s result is exactly its storage',
  (dtype) => {
    const [before, a, after] = [small(0, dtype), small(1, dtype), small(0, dtype)];
    const { data } = a;
    expect([a.offset, data.length, data.byteOffset, data.buffer.byteLength]).toEqual([
      0,
      6,
      0,
      data.byteLength,
    ]);
    expect(a.data).toBe(data);
    expect([np.any(before), np.all(a), np.any(after)]).toEqual([false, true, false]);
  },
);

test('it stays the memory of the array and of views made before and after', () => {
  const a = np.arange(6, { dtype: 'float64' });
  const early = a.slice('2:');
  early.set(0, -1);
  a.data[3] = -2;
  const late = a.reshape([2, 3]);
  late.set([1, 2], -3);
  expect([...a.data]).toEqual([0, 1, -1, -2, 4, -3]);
  expect([early.tolist(), early.offset, early.data === a.data]).toEqual([[-1, -2, 4, -3], 2, true]);
});

test('a transfer takes one array, and leaves its neighbours', () => {
  const [a, b] = [small(1), small(2)];
  expect([...structuredClone(a.data, { transfer: [a.data.buffer] })]).toEqual([1, 1, 1, 1, 1, 1]);
  expectError(() => np.sum(a), 'TypeError', /detached/);
  expect(np.sum(b)).toBe(12);
});

test('so does dispose, and its views never see the next result', () => {
  const [a, b] = [small(1), small(2)];
  const view = b.slice('1:');
  b.dispose();
  const c = small(3);
  expectError(() => view.get(0), 'TypeError', /disposed/);
  expectError(() => np.add(a, b), 'TypeError', /disposed/);
  expect([b.data.length, np.sum(a), np.sum(c)]).toEqual([0, 6, 18]);
});

test('deep comparisons see the elements of small arrays, and nothing beside them', () => {
  assert.deepStrictEqual(small(1), small(1));
  assert.notDeepStrictEqual(small(1), small(2));
  expect(small(1)).toEqual(small(1));
  expect(small(1)).not.toEqual(small(2));
});

test('an out that overlaps an input in part gets the values as they were', () => {
  const a = np.arange(6, { dtype: 'float64' });
  np.add(a.slice(':-1'), a.slice(':1'), { out: a.slice('1:') });
  expect(a.tolist()).toEqual([0, 0, 1, 2, 3, 4]);
});

test('short and planned elementwise calls agree, on both sides of each threshold', () => {
  const rng = new Rng(3);
  for (const size of [1, 16, 17, 511, 513, 1025, 2048, 2049, 16384, 16385]) {
    for (const dtypes of [
      ['float64', 'float64'],
      ['int16', 'float32'],
      ['uint8', 'int64'],
      ['bool', 'int8'],
    ]) {
      const [a, b] = dtypes.map((dtype) => randomArray(rng, dtype, [size], 'small').copy());
      for (const other of [b, 3, b.slice(':1')]) {
        // A reversed view always takes the planned route.
        const planned = np.flip(np.multiply(np.flip(a), other === 3 ? 3 : np.flip(other)));
        expect(Buffer.from(np.multiply(a, other)).equals(Buffer.from(planned))).toBe(true);
      }
    }
  }
});

test('survivors keep no more slabs than the limit allows, and keep their values', () => {
  const [held, wrong] = inNewProcess(
    () => {
      const kept = [];
      for (let i = 0; i < 3e5; i++) {
        const result = np.full(100, i);
        if (i % 100 === 0) kept.push(result);
      }
      console.log(
        JSON.stringify([np.memory().resultBytes, kept.filter((a, i) => np.sum(a) !== 1e4 * i).length]),
      );
    },
    { NDFOLD_SPARE_MB: '16' },
  );
  expect(held).toBeLessThanOrEqual(8 * 2 ** 20);
  expect(wrong).toBe(0);
});
