const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { productCall } = require('../../numpy/makers.js');

comparedWithNumpy('dot', productCall(-2));
