const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { PRODUCT, TOTAL, reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('prod', reductionCall(TOTAL, PRODUCT));
