const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { scanCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('nancumsum', scanCall({}, { flavour: ['gappy', 'special'] }));
