const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { PRODUCT, scanCall, withInitial } = require('../../numpy/makers-folding.js');

comparedWithNumpy('cumulativeProd', scanCall(withInitial, PRODUCT));
