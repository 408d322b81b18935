// Keys that ascend need no rearranging, which must not show.

const np = require('ndfold');
const { assertArrayEqual } = require('ndfold/testing');

const rng = np.random.defaultRng(8);
const ROWS = 60_000;
const x = np.where(rng.random(ROWS).less(0.1), NaN, rng.integers(0, 100, ROWS).astype('float64'));
// Some codes have no rows.
const ascending = np.sort(rng.integers(0, 3000, ROWS).multiply(2)).astype('int32');
const lastIsFirst = np.concatenate([ascending.slice(':-1'), ascending.slice(':1')]);

describe.each([
  ['ascend', ascending],
  ['ascend but for the last', lastIsFirst],
])('keys that %s give what their negatives do', (_, key) => {
  test.each([
    ['nansum', { window: 3 }],
    ['nanmax', { window: { size: 4, center: true } }],
    ['nanmedian', { window: 5 }],
    ['countDistinct', { window: 5 }],
  ])('%s %j, also in place', (name, options) => {
    const wanted = np[name](x, { ...options, by: key.negative() });
    assertArrayEqual(np[name](x, { ...options, by: key }), wanted);
    if (wanted.dtype !== x.dtype) return;
    const own = x.copy();
    assertArrayEqual(np[name](own, { ...options, by: key, out: own }), wanted);
  });

  test.each(['nanmedian', 'countDistinct'])('%s', (name) => {
    assertArrayEqual(np[name](x, { by: key }), np.flip(np[name](x, { by: key.negative() })));
  });
});
