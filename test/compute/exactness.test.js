const np = require('ndfold');

test('64-bit integers compare, search and bin exactly', () => {
  const big = 2n ** 62n;
  const odd = BigInt64Array.of(big, big + 1n, big + 2n);
  expect(np.less(odd, BigUint64Array.of(big + 1n)).tolist()).toEqual([true, false, false]);
  expect([
    np.greater(odd, -(2n ** 90n)).all(),
    np.equal(BigUint64Array.of(2n ** 64n - 1n), Int8Array.of(-1)).any(),
  ]).toEqual([true, false]);
  expect([
    np.searchsorted(odd, 2 ** 62, { side: 'right' }),
    np.searchsorted(odd, BigUint64Array.of(big + 1n)).item(),
    np.searchsorted(odd, 2n ** 64n),
  ]).toEqual([1, 1n, 3]);
  expect(np.setdiff1d(odd, [2 ** 62, 0.5]).tolist()).toEqual([big + 1n, big + 2n]);
  expect(np.histogram(odd, { bins: [big, big + 1n, big + 9n] })[0].tolist()).toEqual([1n, 2n]);
});
