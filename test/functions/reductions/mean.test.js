const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { STATISTIC, reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('mean', reductionCall(['dtype', 'where', 'out'], STATISTIC));
