const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { alone } = require('../../numpy/makers.js');

comparedWithNumpy('argwhere', alone);
