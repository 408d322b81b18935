const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { joiningCall } = require('../../numpy/makers.js');

comparedWithNumpy('hstack', joiningCall(false, ['dtype']));
