const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { scanCall, withInitial } = require('../../numpy/makers-folding.js');

comparedWithNumpy('cumulativeSum', scanCall(withInitial));
