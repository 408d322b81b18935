const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { GAPPY, reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('nanvar', reductionCall(['dtype', 'where', 'ddof', 'out'], GAPPY));
