const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { EXTREME, reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('nanmin', reductionCall(EXTREME));
