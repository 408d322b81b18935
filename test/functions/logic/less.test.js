const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { ufuncCall } = require('../../numpy/makers.js');

comparedWithNumpy('less', ufuncCall(2, true));
