const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { joiningCall } = require('../../numpy/makers.js');
const { onEveryRuntime } = require('../../support/addon.js');

test('single columns are interleaved', () => {
  for (const dtype of ['uint8', 'int16', 'float32', 'float64']) {
    const table = np
      .arange(100_003 * 5, { dtype: 'int32' })
      .astype(dtype)
      .reshape([5, 100_003]);
    for (const count of [1, 2, 3, 4, 5]) {
      const rows = table.slice(`:${count}`);
      onEveryRuntime(() => expect(np.all(np.equal(np.columnStack([...rows]), rows.T))).toBe(true));
    }
  }
});

comparedWithNumpy('columnStack', joiningCall(false, []));
