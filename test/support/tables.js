// Comparing tables that have been read.

const np = require('ndfold');

/** ⏎ is a line end. */
const bytesOf = (text) => (typeof text === 'string' ? Buffer.from(text.replaceAll('⏎', '\n')) : text);

/** As lists, with dates as ISO text. */
const listsOf = (columns) =>
  Object.fromEntries(
    Object.entries(columns).map(([name, column]) => [
      name,
      column.dtype?.startsWith('date') ? column.toJSON() : column.tolist(),
    ]),
  );

/** The lists of the record that `read` gives, or the message of an error of ours. */
async function outcomeOf(read) {
  try {
    return listsOf(await read());
  } catch (error) {
    if (!error.code?.startsWith('ERR_NDFOLD_')) throw error;
    return error.message.replace(/^\w+: /, '');
  }
}

async function rowsOfBatches(stream) {
  const batches = await stream.toArray();
  return Object.fromEntries(
    Object.keys(batches[0]).map((name) => [name, np.concatenate(batches.map((batch) => batch[name]))]),
  );
}

/** `size` may be a function, for pieces of different sizes. */
async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length;)
    yield bytes.subarray(at, (at += typeof size === 'function' ? size() : size));
}

module.exports = { bytesOf, inPieces, listsOf, outcomeOf, rowsOfBatches };
