// Every way to save a file replaces it in the same way.

const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const { root, runNode, scratchFolder } = require('../support/helpers.js');

const scratch = scratchFolder();
const isRoot = process.getuid?.() === 0;
const NOBODY = 65534;
const onPosix = process.platform === 'win32' ? describe.skip : describe;
const asRoot = isRoot ? test : test.skip;

const PRELUDE = `
  const [np, later, stream, chunked] = ['', '/promises', '/stream', '/chunked'].map((entry) => require(${JSON.stringify(join(root, 'dist'))} + (entry || '/index')));
  const { pipeline } = require('node:stream/promises');`;
const SAVERS = {
  save: 'np.save(path, [1, 2])',
  'the promise form': 'later.save(path, [1, 2])',
  writeNpy: 'pipeline([[1], [2]], stream.writeNpy(path))',
  'chunked save': `(await chunked.open(${JSON.stringify(join(scratch, 'source.npy'))})).save(path)`,
};

beforeAll(() => {
  fs.chmodSync(scratch, 0o755);
  np.save(join(scratch, 'source.npy'), [1, 2]);
});

onPosix.each(Object.entries(SAVERS))('%s', (_, saving) => {
  let folder;
  const at = (name) => `${folder}/${name}`;
  const stored = (name) => np.load(at(name)).tolist();
  const program = (path, before = '') =>
    `${PRELUDE} const path = ${JSON.stringify(path)}; (async () => { ${before}; await ${saving} })().catch((error) => console.error(error.code))`;
  const save = (name, before) => runNode(['-e', program(at(name), before)]).stderr.trim();
  // Root may write anything, so those tests give up its rights once the code is loaded.
  const unprivileged = isRoot
    ? `await later.sum([1]); process.setgid(${NOBODY}); process.setuid(${NOBODY})`
    : '';

  beforeEach(() => {
    folder = fs.mkdtempSync(join(scratch, 'case-'));
    fs.chmodSync(folder, 0o777);
    np.save(at('old.npy'), [7, 8, 9]);
  });

  afterEach(() => {
    fs.chmodSync(folder, 0o777);
    expect(fs.readdirSync(folder, { recursive: true }).filter((name) => name.includes('.ndfold-'))).toEqual(
      [],
    );
  });

  test('takes .. from where a link leads', () => {
    fs.mkdirSync(at('inner/deep'), { recursive: true });
    fs.symlinkSync('inner/deep', at('link'));
    fs.symlinkSync('link/../other.npy', at('dangling.npy'));
    expect([save('link/../old.npy'), save('dangling.npy')]).toEqual(['', '']);
    expect(['old.npy', 'inner/old.npy', 'inner/other.npy'].map(stored)).toEqual([
      [7, 8, 9],
      [1, 2],
      [1, 2],
    ]);
    expect(fs.lstatSync(at('dangling.npy')).isSymbolicLink()).toBe(true);
  });

  test('refuses a read-only file, a folder and a missing folder', () => {
    fs.chmodSync(at('old.npy'), 0o444);
    expect([save('old.npy'), save('old.npy', unprivileged), save('.'), save('none/a.npy')]).toEqual([
      'EACCES',
      'EACCES',
      'EISDIR',
      'ENOENT',
    ]);
    expect(stored('old.npy')).toEqual([7, 8, 9]);
  });

  asRoot('keeps the owner and the permissions, whoever saves', () => {
    fs.chownSync(at('old.npy'), 1234, 4321);
    fs.chmodSync(at('old.npy'), 0o626);
    for (const before of ['', unprivileged]) {
      expect(save('old.npy', before)).toBe('');
      expect(fs.statSync(at('old.npy'))).toMatchObject({ uid: 1234, gid: 4321, mode: 0o100626 });
    }
    expect(stored('old.npy')).toEqual([1, 2]);
  });

  test('keeps hard links together', () => {
    fs.linkSync(at('old.npy'), at('same.npy'));
    expect([save('old.npy'), stored('same.npy'), fs.statSync(at('same.npy')).size]).toEqual([
      '',
      [1, 2],
      144,
    ]);
  });

  test('writes a file in a read-only folder', () => {
    fs.chmodSync(at('old.npy'), 0o666);
    fs.chmodSync(folder, 0o555);
    expect([save('old.npy', unprivileged), stored('old.npy'), save('new.npy', unprivileged)]).toEqual([
      '',
      [1, 2],
      'EACCES',
    ]);
  });

  const canMount = spawnSync('unshare', ['-m', 'mount', '--bind', __filename, __filename]).status === 0;
  (canMount ? test : test.skip)('writes a file that is a mount point', () => {
    np.save(at('outer.npy'), [0]);
    const script = 'mount --bind "$1" "$2" && exec "$3" -e "$4"';
    execFileSync('unshare', [
      '-m',
      'sh',
      '-c',
      script,
      '-',
      at('outer.npy'),
      at('old.npy'),
      process.execPath,
      program(at('old.npy')),
    ]);
    expect(stored('outer.npy')).toEqual([1, 2]);
  });

  test('writes through /dev/stdout, to a pipe or after what a log holds', () => {
    const args = ['-e', program('/dev/stdout')];
    expect(np.load(execFileSync(process.execPath, args)).tolist()).toEqual([1, 2]);
    fs.writeFileSync(at('log'), 'before');
    const log = fs.openSync(at('log'), 'a');
    execFileSync(process.execPath, args, { stdio: ['ignore', log, 'inherit'] });
    fs.writeSync(log, 'after');
    fs.closeSync(log);
    expect(fs.readFileSync(at('log'), 'latin1')).toMatch(/^before\x93NUMPY[^]{138}after$/);
  });
});

test.each([
  ['a pipeline fails', "pipeline([[1], ['x']], stream.writeNpy(path)).catch(() => process.exit())"],
  [
    'its source fails at once',
    'pipeline((async function* () { throw new Error() })(), stream.writeNpy(path)).catch(() => process.exit())',
  ],
  ['a stream is left open', 'stream.writeNpy(path).write([1], () => process.exit())'],
  [
    'a chunked save is under way',
    `chunked.open(${JSON.stringify(join(scratch, 'source.npy'))}).then((a) => a.save(path, { onProgress: () => process.exit() }))`,
  ],
])('no temporary file is left if the script ends as %s', (_, statement) => {
  const folder = fs.mkdtempSync(join(scratch, 'ending-'));
  const { status, stderr } = runNode([
    '-e',
    `${PRELUDE} const path = ${JSON.stringify(join(folder, 'a.npy'))}; ${statement}`,
  ]);
  expect([status, stderr, fs.readdirSync(folder)]).toEqual([0, '', []]);
});

onPosix('a chunked array', () => {
  test('is opened where the system would open it', async () => {
    fs.mkdirSync(join(scratch, 'inner/deep'), { recursive: true });
    fs.symlinkSync('inner/deep', join(scratch, 'link'));
    np.save(join(scratch, 'inner/source.npy'), [5]);
    const opened = await require('ndfold/chunked').open(`${scratch}/link/../source.npy`);
    expect(await np.sum(opened).compute()).toBe(5);
  });
});
