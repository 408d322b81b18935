const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { ufuncCall } = require('../../numpy/makers.js');

comparedWithNumpy('notEqual', ufuncCall(2, true));
