const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { quantileCall } = require('../../numpy/makers.js');

comparedWithNumpy('quantile', quantileCall(1));
