const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { alone } = require('../../numpy/makers.js');

comparedWithNumpy('ascontiguousarray', alone);
