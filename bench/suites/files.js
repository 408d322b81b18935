// Reading and writing files beside NumPy, and the memory that streams take as a file grows.

const { appendFileSync, statSync } = require('node:fs');
const { join } = require('node:path');
const { pipeline } = require('node:stream/promises');
const np = require('ndfold');
const { cumsum, readCsv, readNpy, RunningStats, writeNpy } = require('ndfold/stream');
const { assertArrayEqual } = require('ndfold/testing');
const { startPython } = require('../../test/support/line-server.js');
const { measureApart, peakMegabytes, temporaryFolder } = require('../harness/apart.js');
const { BRIEF_COLUMNS, formatHeading, formatLine, formatRow, formatTime } = require('../harness/report.js');
const { loopOf, race } = require('../harness/timing.js');

/** Prices in cents, which is nearer to users' files than 17 random digits. */
const prices = (rows) => np.divide(np.random.randint(0, 1e6, { size: [rows, 10] }), 100);

async function compareWithNumpy(folder) {
  const numpy = await startPython(join(__dirname, '..', 'rivals', 'files_server.py'));
  const { call, NumPy, ndfold, ratio } = BRIEF_COLUMNS;
  const columns = { call, NumPy, ndfold, ratio };
  const lines = [formatHeading(Object.keys(columns))];
  const source = join(folder, 'source.npy');
  for (const [write, read, name, data = prices(1e5)] of [
    ['save', 'load', 'a.npy'],
    ['savez', 'load', 'stored.npz'],
    ['savezCompressed', 'load', 'compressed.npz'],
    ['savetxt', 'loadtxt', 'a.csv'],
    ['savetxt', 'loadtxt', '17-digits.csv', np.random.rand([1e5, 10])],
  ]) {
    np.save(source, data);
    const file = join(folder, name);
    for (const [call, args] of [
      [write, [file, name.endsWith('z') ? [data] : data]],
      [read, [file]],
    ]) {
      const contenders = {
        numpy: (calls) => numpy.ask(JSON.stringify([call, file, source, calls])),
        ndfold: loopOf(np[call], args),
      };
      lines.push(
        formatRow(columns, {
          name: `${call}, ${name}`,
          times: await race(contenders, { rounds: 7, seconds: 0.04 }),
        }),
      );
    }
    const loaded = np[read](file);
    assertArrayEqual(loaded instanceof Map ? loaded.get('arr_0') : loaded, data);
  }
  numpy.close();
  return lines;
}

async function streamFile(file) {
  const start = performance.now();
  if (file.endsWith('.npy')) await pipeline(readNpy(file), cumsum({ axis: 0 }), writeNpy(`${file}.out`));
  else await pipeline(readCsv(file), new RunningStats({ axis: 0 }).writable());
  return { seconds: (performance.now() - start) / 1000, megabytes: peakMegabytes() };
}

function measureStreams(folder) {
  const lines = [formatHeading(['pipeline', 'file', 'time', 'peak resident'])];
  const block = prices(1e5);
  const text = np.savetxt(null, block, { delimiter: ',' });
  for (const [title, name, blocks] of [
    ['readNpy, cumsum, writeNpy', 'long.npy', 30],
    ['readCsv, RunningStats', 'long.csv', 10],
  ]) {
    for (const count of [blocks, 10 * blocks]) {
      const file = join(folder, `${count}-${name}`);
      if (name.endsWith('.npy')) np.save(file, np.broadcastTo(block.slice(0), [count * 1e5, 10]));
      else for (let i = 0; i < count; i++) appendFileSync(file, text);
      const { seconds, megabytes } = measureApart(__filename, 'streamFile', file);
      lines.push(
        formatLine([
          title,
          `${Math.round(statSync(file).size / 1e6)} MB`,
          formatTime(seconds),
          `${megabytes} MB`,
        ]),
      );
    }
  }
  return lines;
}

async function measureFiles() {
  const folder = temporaryFolder();
  np.random.seed(1);
  const table = [...(await compareWithNumpy(folder)), '', ...measureStreams(folder)].join('\n');
  console.log(table);
  return { table };
}

module.exports = { measureFiles, streamFile };
