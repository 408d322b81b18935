const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { POSITION, reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('argmin', reductionCall(['out'], POSITION));
