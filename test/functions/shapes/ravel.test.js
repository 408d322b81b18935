const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { withOrder } = require('../../numpy/makers.js');

comparedWithNumpy('ravel', withOrder);

describe("order 'K'", () => {
  const data = Float64Array.from({ length: 16 }, (_, i) => i);
  const raveled = (layout) => np.ravel(new np.NDArray(data, layout), { order: 'K' });

  test('is a view of swapped axes, whatever the stride of an axis of length 1', () => {
    const flat = raveled({ shape: [2, 1, 2, 2], strides: [4, 123, 1, 2] });
    expect(flat.tolist()).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
    expect(flat.data).toBe(data);
  });

  test('does not turn a reversed axis round', () => {
    expect(raveled({ shape: [2, 2], strides: [-2, 1], offset: 2 }).tolist()).toEqual([2, 3, 0, 1]);
  });

  test.each([
    [[1], [4]],
    [
      [1, 1],
      [123, 432],
    ],
  ])('gives one element of shape %j a stride of 1', (shape, strides) => {
    expect(raveled({ shape, strides }).strides).toEqual([1]);
  });
});
