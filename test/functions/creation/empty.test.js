const np = require('ndfold');

test('never shows what an earlier result held', () => {
  for (const size of [3, 300, 30_000]) {
    np.full(size, 7).dispose();
    expect(np.countNonzero(np.empty(size))).toBe(0);
  }
});
