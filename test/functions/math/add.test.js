const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { foldingCalls } = require('../../numpy/makers-folding.js');
const { ufuncCall } = require('../../numpy/makers.js');

comparedWithNumpy('add', ufuncCall(2), foldingCalls());
