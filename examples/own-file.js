const np = require('ndfold');

/** Totals of a .npy file, seen as a table whose rows are its first axis. */
function report(file) {
  const data = np.load(file);
  console.log(`${file}: ${data.dtype}, shape [${data.shape.join(', ')}], on ${np.runtime().isa}`);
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

module.exports = { report };
