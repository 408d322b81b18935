const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { joiningCall } = require('../../numpy/makers.js');

comparedWithNumpy('stack', joiningCall(true, ['axis', 'dtype']));
