const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { ufuncCall } = require('../../numpy/makers.js');

comparedWithNumpy('greater', ufuncCall(2, true));
