const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { STATISTIC, reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('var', reductionCall(['dtype', 'where', 'ddof', 'out'], STATISTIC));
