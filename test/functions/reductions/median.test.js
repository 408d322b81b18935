const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { STATISTIC, reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('median', reductionCall(['out'], STATISTIC));
