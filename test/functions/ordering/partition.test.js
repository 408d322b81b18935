const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { partitionCall } = require('../../numpy/makers.js');
const { randomArray } = require('../../support/arrays.js');
const { expectError } = require('../../support/helpers.js');
const { Rng } = require('../../support/rng.js');

comparedWithNumpy('partition', partitionCall);

test.each([9, 5000, 140_000])(
  'of %i, each kth is in its place, with nothing greater before it or less after it',
  (size) => {
    const rng = new Rng(size);
    for (const dtype of ['float64', 'int32', 'uint64']) {
      const a = randomArray(rng, dtype, [size], 'gappy');
      const sorted = np.sort(a);
      for (const kth of [0, size >> 1, size - 1]) {
        const result = np.partition(a, kth);
        const sides = np.concatenate(np.split(result, [kth, kth + 1]).map((part) => np.sort(part)));
        expect(np.arrayEqual(sides, sorted, { equalNan: true })).toBe(true);
      }
    }
    expectError(() => np.partition([1, 2], 2), 'ValueError', /kth/);
  },
);
