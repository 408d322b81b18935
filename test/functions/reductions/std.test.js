const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { STATISTIC, reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('std', reductionCall(['dtype', 'where', 'ddof', 'out'], STATISTIC));
