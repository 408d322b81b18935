const np = require('ndfold');
const { checkAgainstPandas, checkSeries } = require('../../support/series.js');

test("it gives pandas's stored answers", () => checkAgainstPandas('ewmVar'));

test('each group and lane runs by itself', () =>
  checkSeries('ewmVar', { span: 3 }, (lane) => np.ewmVar(lane, { span: 3 }).tolist()));
