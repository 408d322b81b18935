const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { ufuncCall } = require('../../numpy/makers.js');

comparedWithNumpy('greaterEqual', ufuncCall(2, true));
