const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { GAPPY, reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('nanstd', reductionCall(['dtype', 'where', 'ddof', 'out'], GAPPY));
