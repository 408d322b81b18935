const { join } = require('node:path');
const np = require('ndfold');
const later = require('ndfold/promises');
const { expectError, scratchFolder } = require('../../support/helpers.js');
const { bytesOf, listsOf } = require('../../support/tables.js');

const folder = scratchFolder();

test('says why each line that is no row was skipped', async () => {
  const file = bytesOf(
    'Sales 2024⏎⏎# by us⏎day;sold;shop⏎---;---;---⏎13.3.2024;1,5;a⏎# checked⏎1.4.2024;2;b',
  );
  const found = np.sniff(file);
  expect(found).toEqual({
    guess: false,
    encoding: 'utf-8',
    delimiter: ';',
    quote: '"',
    escape: null,
    decimal: ',',
    comments: '#',
    skiprows: 1,
    header: true,
    skipAfterHeader: 1,
    skipFooter: 0,
    blankRows: 'keep',
    escapeFormulas: true,
    columns: { day: { dtype: 'datetime64[D]', dayFirst: true }, sold: 'float64', shop: 'text' },
  });
  expect(await later.sniff(file)).toEqual(found);
});

test('its description reads the next file, which would not have shown the same', () => {
  const found = np.sniff(bytesOf('day;sold⏎13.3.2024;1,5'));
  expect(listsOf(np.loadColumns(bytesOf('day;sold⏎1.2.2024;1.234'), found))).toEqual({
    day: ['2024-02-01'],
    sold: [1234],
  });
  expectError(
    () => np.loadColumns(bytesOf('day,sold⏎1.2.2024,1'), found),
    'ValueError',
    /no column is named 'day'/,
  );
});

test('keeps the options that it was given', () => {
  const options = { missing: ['-9'], fillValue: 0n, maxRows: 2, columns: { b: 'int8' } };
  expect(JSON.parse(JSON.stringify(np.sniff(bytesOf('a,b⏎1,-9'), options)))).toMatchObject({
    ...options,
    fillValue: 0,
  });
});

test('an empty folder and an absent file are refused', async () => {
  expect(() => np.sniff(folder)).toThrow(/the folder has no files/);
  await expect(later.sniff(join(folder, 'absent.csv'))).rejects.toMatchObject({ code: 'ENOENT' });
});
