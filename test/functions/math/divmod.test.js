const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { ufuncCall } = require('../../numpy/makers.js');

comparedWithNumpy('divmod', (rng) => {
  const [args, { dtype }] = ufuncCall(2)(rng);
  return [args, dtype ? { dtype } : {}];
});
