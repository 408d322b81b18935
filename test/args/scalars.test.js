const np = require('ndfold');
const { expectError } = require('../support/helpers.js');

describe.each([
  ['a 0-d array', (value) => np.array(value)],
  ['a 0-d array of integers', (value) => np.array(value, { dtype: 'int64' })],
  ['a bool', Boolean],
  ['a 0-d bool array', (value) => np.array(Boolean(value))],
])('%s stands for a number', (_, of) => {
  test('in ranges', () => {
    expect(np.linspace(of(0), of(1), 3).tolist()).toEqual([0, 0.5, 1]);
    expect(np.linspace(4, 5, of(1)).tolist()).toEqual([4]);
    expect(np.logspace(of(0), of(1), 2).tolist()).toEqual([1, 10]);
    expect(np.geomspace(of(1), 4, 3).tolist()).toEqual([1, 2, 4]);
    expect(np.arange(of(1), 3).astype('float64').tolist()).toEqual([1, 2]);
  });

  test('in options', () => {
    expect(
      np
        .eye(2, { k: of(1) })
        .ravel()
        .tolist(),
    ).toEqual([0, 1, 0, 0]);
    expect(np.interp([-1, 9], [0, 1], [5, 6], { left: of(0), right: of(1) }).tolist()).toEqual([0, 1]);
    expect(np.isclose([1.5, 3], 1, { rtol: of(0), atol: of(1) }).tolist()).toEqual([true, false]);
    expect(np.var([1, 3], { ddof: of(1) })).toBe(2);
    expect(np.round([0.26], { decimals: of(1) }).tolist()).toEqual([0.3]);
    expect(np.histogram([1, 2], { bins: of(1) })[0].tolist()).toEqual([2n]);
  });
});

test('an axis or a length may be a 0-d array, but as in NumPy not a bool', () => {
  const table = np.ones([2, np.array(3)]);
  expect(np.sum(table, np.array(1)).tolist()).toEqual([3, 3]);
  expect(np.argmax(table, { axis: np.array(1n) }).shape).toEqual([2]);
  expectError(() => np.sum(table, { axis: true }), 'TypeError', /axis.*whole number/);
  expectError(() => np.zeros([true]), 'TypeError', /shape.*whole number/);
});

test('so may an index', () => {
  const table = np.array([
    [1, 9, 3],
    [4, 5, 6],
  ]);
  const best = np.argmax(table.slice(0), 0);
  table.set([best, best], -1);
  expect([table.get(0, best), table.slice(':', best).tolist()]).toEqual([9, [9, -1]]);
  expectError(() => table.slice(np.array([0])), 'TypeError', /items.*whole number/);
});

test('an array with axes, or of times, is no number', () => {
  expectError(() => np.linspace(np.array([0]), 1), 'TypeError', /start.*a number/);
  expectError(
    () => np.linspace(np.array(1n, { dtype: 'timedelta64[s]' }), 1),
    'TypeError',
    /start.*a number/,
  );
  expectError(() => np.eye(np.array(1.5)), 'TypeError', /n.*whole number/);
});
