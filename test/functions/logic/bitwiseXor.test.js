const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { chainedCalls } = require('../../numpy/makers-folding.js');
const { ufuncCall } = require('../../numpy/makers.js');

comparedWithNumpy('bitwiseXor', ufuncCall(2), chainedCalls());
