const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { PRODUCT, foldingCalls } = require('../../numpy/makers-folding.js');
const { ufuncCall } = require('../../numpy/makers.js');

comparedWithNumpy('multiply', ufuncCall(2), foldingCalls(PRODUCT));
