const np = require('ndfold');
const { readCsv } = require('ndfold/stream');

/** Totals of an array, seen as a table whose rows are its first axis. */
function report(title, data) {
  // A file's own names must not send control codes to the terminal.
  console.log(
    `${title.replace(/\p{Cc}/gu, '?')}: ${data.dtype}, shape [${data.shape.join(', ')}], on ${np.runtime().isa}`,
  );
  if (data.size === 0) return console.log('It has no elements.');

  const table = data.reshape([data.shape[0] ?? 1, -1]);
  const running = np.cumsum(table.slice(':', 0));
  console.log(`Column totals:\n${np.sum(table, { axis: 0 })}`);
  console.log(`Total of the values above zero: ${np.sum(table, { where: np.greater(table, 0) })}`);
  const missing = np.countNonzero(np.isnan(table));
  if (missing > 0)
    console.log(`${missing} values are NaN. Totals without them:\n${np.nansum(table, { axis: 0 })}`);
  console.log(`Running total of the first column:\n${running}`);
  // insert casts values to the table's dtype, which may be too narrow for the totals.
  console.log(
    `With that inserted as the second column:\n${np.insert(np.asarray(table, { dtype: running.dtype }), 1, running, { axis: 1 })}`,
  );
}

async function reportFile(file) {
  if (/\.np[yz]$/i.test(file)) {
    const loaded = np.load(file);
    if (!(loaded instanceof Map)) return report(file, loaded);
    if (loaded.size === 0) console.log(`${file} has no arrays.`);
    for (const [name, data] of loaded) report(`${file}, ${name}`, data);
    return;
  }
  const batches = readCsv(file, { numericOnly: true });
  const data = np.concatenate(await batches.toArray());
  report(batches.names?.length ? `${file}, columns ${batches.names.join(', ')}` : file, data);
}

module.exports = { reportFile };
