const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { LOGICAL, foldingCalls } = require('../../numpy/makers-folding.js');
const { ufuncCall } = require('../../numpy/makers.js');

comparedWithNumpy('logicalAnd', ufuncCall(2, true), foldingCalls(LOGICAL));
