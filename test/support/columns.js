// Records of columns as plain values, to compare with what a test expects.

const np = require('ndfold');
const { readColumns } = require('ndfold/stream');

/** Its type, and then its values. Times are ISO text. */
function plainColumn(column) {
  if (column instanceof np.Categorical) return ['text', ...column.tolist()];
  return [column.dtype, ...(column.dtype.startsWith('datetime') ? column.toJSON() : column.tolist())];
}

const plain = (table) =>
  Object.fromEntries(Object.entries(table).map(([name, column]) => [name, plainColumn(column)]));

/** The batches end to end. Each must have the first one's types, and all but the last must have `rows` rows. */
async function streamed(source, { rows = 2, ...options } = {}) {
  const batches = (await readColumns(source, { rows, ...options }).toArray()).map(plain);
  const types = (batch) => Object.entries(batch).map(([name, [type]]) => [name, type]);
  for (const [i, batch] of batches.entries()) {
    expect(types(batch)).toEqual(types(batches[0]));
    if (i + 1 < batches.length) expect(Object.values(batch)[0]).toHaveLength(rows + 1);
  }
  return Object.fromEntries(
    types(batches[0]).map(([name, type]) => [
      name,
      [type, ...batches.flatMap((batch) => batch[name].slice(1))],
    ]),
  );
}

/** The table, once it is sure that a stream and the options from `sniff` give the same. */
async function inEveryForm(source, options = {}, rows = 2) {
  const table = plain(np.loadColumns(source, options));
  expect(await streamed(source, { ...options, rows })).toEqual(table);
  expect(plain(np.loadColumns(source, JSON.parse(JSON.stringify(np.sniff(source, options)))))).toEqual(table);
  return table;
}

module.exports = { inEveryForm, plain, streamed };
