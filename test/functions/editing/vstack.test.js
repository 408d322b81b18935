const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { joiningCall } = require('../../numpy/makers.js');

comparedWithNumpy('vstack', joiningCall(false, ['dtype']));
