const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { quantileCall } = require('../../numpy/makers.js');

comparedWithNumpy('nanquantile', quantileCall(1));
