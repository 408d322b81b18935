const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { productCall } = require('../../numpy/makers.js');

comparedWithNumpy('vecdot', productCall(-1, true));
