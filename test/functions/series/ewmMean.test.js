const np = require('ndfold');
const { checkAgainstPandas, checkSeries } = require('../../support/series.js');

test("it gives pandas's stored answers", () => checkAgainstPandas('ewmMean'));

test('each group and lane runs by itself', () =>
  checkSeries('ewmMean', { span: 3 }, (lane) => np.ewmMean(lane, { span: 3 }).tolist()));
