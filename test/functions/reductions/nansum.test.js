const { comparedWithNumpy } = require('../../numpy/comparison.js');
const { TOTAL, reductionCall } = require('../../numpy/makers-folding.js');

comparedWithNumpy('nansum', reductionCall(TOTAL, { flavour: ['gappy', 'special'] }));
