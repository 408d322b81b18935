const np = require('ndfold');
const { anyArray } = require('../../numpy/draw.js');
const { randomArray } = require('../../support/arrays.js');
const { Rng } = require('../../support/rng.js');

test('it undoes takeAlongAxis, in any layout', () => {
  const rng = new Rng(1);
  for (let round = 0; round < 100; round++) {
    const a = anyArray(rng, { least: 1, flavour: 'wide' });
    const axis = rng.pick([null, rng.int(0, a.ndim - 1)]);
    const target = randomArray(rng, a.dtype, a.shape, 'small', true);
    np.putAlongAxis(target, np.argsort(a, axis), np.sort(a, axis), axis);
    expect(np.arrayEqual(target, a)).toBe(true);
  }
});
