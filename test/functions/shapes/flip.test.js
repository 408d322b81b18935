const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { someAxes } = require('../../numpy/draw.js');
const { withAxis } = require('../../numpy/makers.js');

comparedWithNumpy('flip', withAxis(someAxes));
