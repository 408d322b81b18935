const np = require('ndfold');
const { checkAgainstPandas, checkSeries } = require('../../support/series.js');

test("it gives pandas's stored answers", () => checkAgainstPandas('ewmStd'));

test('each group and lane runs by itself', () =>
  checkSeries('ewmStd', { span: 3 }, (lane) => np.ewmStd(lane, { span: 3 }).tolist()));
