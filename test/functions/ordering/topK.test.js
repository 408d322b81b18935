const np = require('ndfold');
const { anyArray } = require('../../numpy/draw.js');
const { Rng } = require('../../support/rng.js');

test('it is the start of a stable sort', () => {
  const rng = new Rng(1);
  for (let round = 0; round < 300; round++) {
    const a = anyArray(rng, { least: 1, flavour: rng.pick(['small', 'special']) });
    const [axis, k, descending] = [rng.int(0, a.ndim - 1), rng.pick([0, 1, 3, 10, 1e6]), rng.chance(0.5)];
    const order = np.argsort(a, { axis, descending }).slice(...Array(axis).fill(':'), `:${k}`);
    const [values, indices] = np.topK(a, k, { axis, mode: descending ? 'largest' : 'smallest' });
    expect(np.arrayEqual(indices, order)).toBe(true);
    expect(np.arrayEqual(values, np.takeAlongAxis(a, order, axis), { equalNan: true })).toBe(true);
  }
});
