const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { GAPPY, reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('nanmean', reductionCall(['dtype', 'where', 'out'], GAPPY));
