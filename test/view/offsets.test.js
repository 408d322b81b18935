const np = require('ndfold');
const { expectError } = require('../support/helpers.js');

const dtype = 'datetime64[m]';
const fromText = (text) => np.array([text], { dtype });
const fromFile = (text) => np.loadColumns(Buffer.from(`at\n${text}\n`), { columns: { at: dtype } }).at;

describe.each([fromText, fromFile])('%p', (read) => {
  test('takes an offset of less than a day', () => {
    expect(read('2024-03-02T00:00:00+2359').tolist()).toEqual([new Date('2024-03-01T00:01Z')]);
  });

  test.each(['+2500', '-24:00', '+24', '+0160'])('refuses the offset %s', (offset) => {
    expectError(() => read(`2024-03-02T00:00:00${offset}`), 'ValueError', /2024-03-02T00:00:00/);
  });
});
