const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { ufuncCall } = require('../../numpy/makers.js');

comparedWithNumpy('isnan', ufuncCall(1, true));
