const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { withOrder } = require('../../numpy/makers.js');

comparedWithNumpy('copy', withOrder);
