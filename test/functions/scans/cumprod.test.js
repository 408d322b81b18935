const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { PRODUCT, scanCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('cumprod', scanCall({}, PRODUCT));
