const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { joiningCall } = require('../../numpy/makers.js');
const { onEveryRuntime } = require('../../support/addon.js');
const { expectError } = require('../../support/helpers.js');
const { assertArrayEqual } = require('ndfold/testing');
test('concatenate: out, casting and lists', () => {
  const buffer = np.arange(4);
  expect(np.concatenate([buffer.slice('2:'), buffer.slice(':2')], { out: buffer }).tolist()).toEqual([
    2, 3, 0, 1,
  ]);
  expect(np.concatenate(np.ones([2, 1, 2]), 1).shape).toEqual([1, 4]);
  expect(np.concatenate([[1.5]], { dtype: 'int8', casting: 'unsafe' }).tolist()).toEqual([1]);
  expectError(
    () => np.concatenate([[1]], { out: np.zeros(1), dtype: 'float64' }),
    'TypeError',
    /either it or out/,
  );
  expectError(() => np.concatenate([[1.5]], { dtype: 'int8' }), 'TypeError', /same_kind/);
  expectError(() => np.concatenate([[1], ['x']]), 'TypeError', /arrays\[1\]\[0\]/);
  expectError(() => np.concatenate([]), 'ValueError', /at least one array/);
});

test('narrow parts are joined as their transposes are', () => {
  const table = np.arange(30_000 * 24, { dtype: 'int32' }).reshape([30_000, 12, 2]);
  const columns = ['0:1', '1:4', '4:4', '11:8:-1', '5:6', '6:8', '0:12:5', '7:8', '2:3'];
  for (const count of [1, 2, 4, 5, 9]) {
    const parts = columns.slice(0, count).map((range) => table.slice('::-1', range));
    const swap = (a) => a.transpose([1, 0, 2]);
    const expected = swap(np.concatenate(parts.map(swap), 0));
    onEveryRuntime(() => assertArrayEqual(np.concatenate(parts, 1), expected, { strict: true }));
  }
});

comparedWithNumpy('concatenate', joiningCall(false, ['axis', 'dtype']));
