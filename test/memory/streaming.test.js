// Large results are written past the cache, in pieces, by other code than small ones. Each is compared with a
// formula, at every position. Lengths are odd and arrays misaligned, so that no piece ends on a cache line.

const np = require('ndfold');
const { onEveryRuntime } = require('../support/addon.js');

/** As float64, just over the 12 MiB from which every result is streamed. */
const N = 1_600_005;
const a = np.arange(-1, N).slice('1:');
const rows = a.reshape([-1, 5]);

test.each([
  ['a sum of two', () => np.add(a, a), (i) => 2 * i],
  ['a product with a number', () => np.multiply(a, 3), (i) => 3 * i],
  ['a broadcast row', () => np.subtract(rows, [0, 1, 2, 3, 4]), (i) => i - (i % 5)],
  ['a broadcast column', () => np.add(a.reshape([5, -1]), np.ones([5, 1])), (i) => i + 1],
  ['a reversed input', () => np.negative(a.slice('::-1')), (i) => i + 1 - N],
  ['mixed dtypes', () => np.add(a.astype('int32'), a), (i) => 2 * i],
  ['a misaligned out', () => np.add(a, 1, { out: np.zeros(N + 3).slice('3:') }), (i) => i + 1],
  ['an out of another dtype', () => np.less(a, 7, { out: np.ones(N) }), (i) => Number(i < 7)],
  ['where', () => np.where(a.less(1001), a, -1), (i) => (i < 1001 ? i : -1)],
  ['a cast', () => a.astype('int32').astype('float64'), (i) => i],
  ['a checked cast', () => a.astype('int64').astype('float64'), (i) => i],
  ['a copy', () => a.copy(), (i) => i],
  ['a fill', () => np.full(N, 0.1), () => 0.1],
  [
    'a fill of short elements',
    () =>
      np
        .zeros(4 * N + 1, { dtype: 'int16' })
        .slice('1:')
        .fill(-259)
        .slice(`-${N}:`),
    () => -259,
  ],
  ['zeros', () => (a.copy().dispose(), np.zeros(N)), () => 0],
  ['arange', () => np.arange(5, N + 5), (i) => i + 5],
  ['linspace', () => np.linspace(1, N, N), (i) => i + 1],
  ['repeat', () => np.repeat(a.slice(`:${N / 5}`), 5), (i) => Math.floor(i / 5)],
  ['take', () => a.take(np.arange(BigInt(N - 1), -1n, -1n)), (i) => N - 1 - i],
  ['columnStack', () => np.columnStack([0, 1, 2, 3, 4].map((col) => rows.slice(':', col))), (i) => i],
  ['hstack', () => np.hstack([rows.slice(':', ':2'), rows.slice(':', '2:')]), (i) => i],
  [
    'one value inserted',
    () => np.insert(a.slice('1:'), 777, -1),
    (i) => (i < 777 ? i + 1 : i === 777 ? -1 : i),
  ],
  ['a column inserted', () => np.insert(rows.slice(':', ':4'), 4, -1, 1), (i) => (i % 5 === 4 ? -1 : i)],
  [
    'many values inserted',
    () => np.insert(rows.slice(':', '1:').ravel(), np.arange(0, 0.8 * N, 4), -1),
    (i) => (i % 5 === 0 ? -1 : i),
  ],
  ['delete', () => np.delete(np.arange(N + 2), [3, N + 1]), (i) => (i < 3 ? i : i + 1)],
  ['cumsum', () => np.cumsum(a), (i) => (i * (i + 1)) / 2],
  ['cumsum of integers', () => np.cumsum(np.ones(N, { dtype: 'int32' })).astype('float64'), (i) => i + 1],
  ['cumsum of wide rows', () => np.cumsum(np.ones([5, N / 5]), 0), (i) => Math.floor(i / (N / 5)) + 1],
  ['cumsum of three columns', () => np.cumsum(np.ones([N / 3, 3]), 0), (i) => Math.floor(i / 3) + 1],
  ['a fused chain', () => np.fuse((x) => x.add(1).multiply(2))(a), (i) => 2 * i + 2],
])('%s', (_, make, valueAt) => {
  const wanted = Buffer.from(new Float64Array(N).map((__, i) => valueAt(i)).buffer);
  onEveryRuntime((runtime) => {
    const found = make().astype('float64', { copy: false }).ravel();
    const bytes = Buffer.from(found.add(0, { out: found }).data.buffer, 8 * found.offset, 8 * found.size);
    expect([runtime, bytes.equals(wanted)]).toEqual([runtime, true]);
  });
});

test('so are results in memory that has left the cache, also in parts', () => {
  const part = a.slice(':800001');
  for (let by = 1; by < 14; by++) {
    const rolled = np.roll(part, 1013 * by).data;
    expect(rolled.findIndex((value, i) => (value + 1013 * by) % part.size !== i)).toBe(-1);
    expect(part.add(by).data.findIndex((value, i) => value !== i + by)).toBe(-1);
    expect(np.full(part.size, by).data.findIndex((value) => value !== by)).toBe(-1);
    expect(np.zeros(part.size).data.findIndex((value) => value !== 0)).toBe(-1);
  }
});
