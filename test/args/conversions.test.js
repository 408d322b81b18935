const np = require('ndfold');
const { expectError } = require('../support/helpers.js');

describe('as in NumPy', () => {
  test("ravel and flatten take the orders 'K' and 'A', and reshape 'A'", () => {
    const a = np.arange(6).reshape([2, 3]);
    expect(np.ravel(a.T, { order: 'K' }).tolist()).toEqual([0, 1, 2, 3, 4, 5]);
    expect(a.T.slice('::-1').flatten({ order: 'K' }).tolist()).toEqual([2, 1, 0, 5, 4, 3]);
    expect(np.reshape(a.T, 6, { order: 'A' }).tolist()).toEqual([0, 1, 2, 3, 4, 5]);
    expectError(() => a.reshape(6, { order: 'K' }), 'ValueError', /order/);
  });

  test('a shape, axes or a range may be an NDArray', () => {
    expect(np.zeros(np.array([2n, 3n])).reshape(np.array([3, -1])).shape).toEqual([3, 2]);
    expect([np.ones(np.array(2)).shape, np.sum(np.ones([2, 3]), { axis: np.array([0]) }).shape]).toEqual([
      [2],
      [3],
    ]);
    expect(np.histogram([1, 2, 3], { bins: 2, range: np.array([0, 4]) })[1].tolist()).toEqual([0, 2, 4]);
    expectError(() => np.zeros(np.ones([1, 1])), 'TypeError', /shape/);
  });

  test('null is NaN in a list with a float dtype, and an error in any other', () => {
    expect(
      np
        .array(
          [
            [null, 1],
            [2, null],
          ],
          { dtype: 'float32' },
        )
        .tolist(),
    ).toEqual([
      [NaN, 1],
      [2, NaN],
    ]);
    expect(np.insert([1], 0, [null, 2]).tolist()).toEqual([NaN, 2, 1]);
    for (const dtype of [undefined, 'int32', 'bool'])
      expectError(() => np.array([1, null], { dtype }), 'TypeError', /got null/);
  });

  test.each(['nanmean', 'nanvar', 'nanstd'])('%s of floats refuses an integer out', (name) => {
    expectError(
      () => np[name]([[1, 2]], { axis: 1, out: new Int32Array(1) }),
      'TypeError',
      /out: expected a float dtype/,
    );
  });

  test('a bigint beyond any float is an overflow', () => {
    for (const call of [
      () => np.array([10n ** 400n], { dtype: 'float64' }),
      () => np.add([1], -(10n ** 400n)),
      () => np.zeros(1).set(0, 10n ** 400n),
      () => np.linspace(0, 10n ** 400n),
    ])
      expectError(call, 'OverflowError', /fits float64, got -?10+…n/);
  });

  test("the rule 'equiv' gives a scalar no other dtype", () => {
    expectError(() => np.add(3, 4, { dtype: 'float32', casting: 'equiv' }), 'TypeError', /rule 'equiv'/);
    expect([np.add(3, 4, { casting: 'equiv' }), np.add(3, 4, { dtype: 'int64', casting: 'equiv' })]).toEqual([
      7,
      7n,
    ]);
  });

  test('array takes ndmin, and arange booleans', () => {
    expect([np.array([1, 2], { ndmin: 3 }).shape, np.array(np.ones([1, 2]), { ndmin: 1 }).shape]).toEqual([
      [1, 1, 2],
      [1, 2],
    ]);
    expect([np.arange(true, { dtype: 'bool' }).tolist(), np.arange(false, true).tolist()]).toEqual([
      [false],
      [0n],
    ]);
  });
});
