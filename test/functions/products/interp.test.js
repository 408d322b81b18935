const np = require('ndfold');
const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe } = require('../../numpy/draw.js');
const { randomArray } = require('../../support/arrays.js');

comparedWithNumpy('interp', (rng) => { const shape = [rng.int(1, 9)]; return [[anyArray(rng, { flavour: rng.pick(['small', 'special']) }), np.sort(randomArray(rng, 'float64', shape, 'small')), anyArray(rng, { shape, flavour: 'small' })], maybe(rng, { left: [0.3, () => -1], right: [0.3, () => 99], period: [0.2, () => 11] })]; });


