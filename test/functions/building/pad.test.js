const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { anyArray, maybe, tinyShape } = require('../../numpy/draw.js');

comparedWithNumpy('pad', (rng) => {
  const a = anyArray(rng, { shape: tinyShape(rng, 1) });
  const pair = () => [rng.int(0, 7), rng.int(0, 7)];
  const mode = rng.pick(['constant', 'edge', 'reflect', 'symmetric', 'wrap']);
  return [
    [a, rng.pick([2, pair(), a.shape.map(pair)])],
    { mode, ...maybe(rng, { constantValues: [mode === 'constant' ? 0.7 : 0, () => rng.pick([1, pair()])] }) },
  ];
});
