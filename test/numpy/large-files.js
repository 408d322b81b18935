// Files past 2 and 4 GiB, to NumPy and back. It needs 12 GB of memory, 5 GB of disk and a few minutes.

const { deepStrictEqual } = require('node:assert');
const { mkdtempSync, rmSync, statSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const np = require('ndfold');
const later = require('ndfold/promises');
const { readNpy, RunningStats } = require('ndfold/stream');
const { startPython } = require('../support/line-server.js');

const folder = mkdtempSync(join(tmpdir(), 'ndfold-large-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

const row = np.arange(1001);
const big = np.broadcastTo(row, [540_000, row.size]);

async function check(loaded) {
  deepStrictEqual([loaded.shape, await later.all(await later.equal(loaded, row))], [big.shape, true]);
  loaded.dispose();
}

async function main() {
  const python = await startPython(join(__dirname, 'extras.py'));
  const ask = (...request) => python.ask(JSON.stringify(request));
  const npy = join(folder, 'big.npy');
  await later.save(npy, big);
  await ask('rewrite', npy, 2, false);
  await check(await later.load(npy));
  const stats = new RunningStats();
  for await (const batch of readNpy(npy)) stats.update(batch);
  deepStrictEqual(stats.sum(), np.sum(big));
  console.log(`.npy of ${statSync(npy).size} bytes: ok`);
  rmSync(npy);

  for (const name of ['savez', 'savezCompressed']) {
    const npz = join(folder, 'big.npz');
    // The second member lies past 4 GiB.
    np[name](npz, { big, after: [7] });
    await check(np.load(npz, { maxBytes: Infinity }).get('big'));
    await ask('rewriteArchive', npz, name !== 'savez');
    const loaded = np.load(npz, { maxBytes: Infinity });
    deepStrictEqual(loaded.get('after').tolist(), [7]);
    await check(loaded.get('big').T);
    console.log(`${name}, ${statSync(npz).size} bytes: ok`);
    rmSync(npz);
  }
  python.close();
}

main();
