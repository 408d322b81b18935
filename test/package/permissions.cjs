// Run from a project's folder as `permissions.cjs <ndfold's folder>`, to check it under this Node's permission model.

const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

async function restricted(ndfold, folder) {
  const [np, later, stream, chunked] = ['index', 'promises', 'stream', 'chunked'].map((entry) =>
    require(join(ndfold, 'dist', entry)),
  );
  const at = (name) => join(folder, name);
  for (const round of [1, 2]) {
    np.save(at('data/a.npy'), [round]);
    await later.savez(at('data/b.npz'), [[round]]);
    await require('node:stream/promises').pipeline([[round]], stream.writeNpy(at('data/c.npy')));
    await (await chunked.open(at('data/c.npy'))).save(at('data/d.npy'));
    np.savetxt(at('alone.csv'), [round]);
    await later.save(at('write-only/e.npy'), [round]);
  }
  assert.equal(np.load(at('data/a.npy')).item(), 2);
  assert.equal((await later.load(at('data/b.npz'))).get('arr_0').item(), 2);
  assert.equal(np.load(at('data/d.npy')).item(), 2);
  const denied = { code: 'ERR_ACCESS_DENIED' };
  assert.throws(() => np.save(at('secret.npy'), [0]), denied);
  assert.throws(() => np.save('/dev/stdout', [0]), denied);
  for (const call of [
    later.load(at('secret.npy')),
    later.loadtxt(at('secret.npy')),
    later.save(at('secret.npy'), [0]),
    later.savetxt(at('data/../new.csv'), [0]),
  ])
    await assert.rejects(call, denied);
  for (let i = 0; i < 20; i++) assert.equal(np.sum(np.ones(1e6)), 1e6);
}

function main(ndfold) {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ndfold-permissions-')));
  const at = (name) => join(folder, name);
  const np = require(join(ndfold, 'dist'));
  for (const name of ['data', 'write-only']) fs.mkdirSync(at(name));
  for (const name of ['secret.npy', 'data/a.npy']) np.save(at(name), [7]);
  fs.chmodSync(at('data/a.npy'), 0o640);
  const project = process.cwd();
  const flags = [
    process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission',
    ...['--allow-addons', '--allow-worker', '--no-warnings'],
    // Node 20 mistakes a list in which one folder lies inside another.
    ...[`${project}/*`, at('data/*')].map((path) => `--allow-fs-read=${path}`),
    ...[at('data/*'), at('write-only/*'), at('alone.csv')].map((path) => `--allow-fs-write=${path}`),
  ];
  try {
    execFileSync(process.execPath, [...flags, __filename, ndfold, folder], { stdio: 'inherit' });
    assert.deepEqual(
      [
        np.load(at('secret.npy')).item(),
        np.load(at('write-only/e.npy')).item(),
        np.loadtxt(at('alone.csv')).item(),
      ],
      [7, 2, 2],
    );
    assert.equal(fs.statSync(at('data/a.npy')).mode & 0o777, 0o640);
    assert.deepEqual(
      fs.readdirSync(folder, { recursive: true }).filter((name) => /\.ndfold|new/.test(name)),
      [],
    );
    console.log(`permissions hold on ${process.version}`);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const [ndfold, folder] = process.argv.slice(2);
if (folder) restricted(ndfold, folder);
else main(fs.realpathSync(ndfold));
