const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('ptp', reductionCall([]));
