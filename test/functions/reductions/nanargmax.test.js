const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { POSITION, reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('nanargmax', reductionCall(['out'], { ...POSITION, flavour: ['gappy', 'small'] }));
