const np = require('ndfold');
const { root, scratchFolder } = require('../support/helpers.js');
const { join } = require('node:path');
const { zipSync } = require('fflate');
const { execFileSync } = require('node:child_process');

const folder = scratchFolder();

describe('.npz members', () => {
  const listed = (file, options) => [...np.load(file, options)].map(([name, a]) => [name, a.tolist()]);
  const npy = (value) => new Uint8Array(np.save(null, [value]));

  test('are arrays by their contents, and none hides another', () => {
    const archive = zipSync({
      a: npy(1),
      'a.npy': npy(2),
      note: Uint8Array.of(7),
      '__MACOSX/._a.npy': Uint8Array.of(0, 5, 22, 7),
    });
    expect(listed(archive)).toEqual([
      ['a', [1]],
      ['a.npy', [2]],
      ['note', [7]],
    ]);
  });

  test('read back under any name that savez takes', () => {
    const names = ['__MACOSX/x', '__MACOSX/._y', 'folder/', 'b', 'b.npy', 'b.npy.npy', ''];
    expect(listed(np.savez(null, new Map(names.map((name, i) => [name, [i]]))))).toEqual(
      names.map((name, i) => [name, [i]]),
    );
  });

  (process.platform === 'win32' ? test.skip : test)('are read from a pipe, within maxBytes', () => {
    np.savez(join(folder, 'a.npz'), { a: np.ones(4e5) });
    const piped = (options) => {
      const program = `try { console.log(require('ndfold').load('/dev/stdin', ${options}).get('a').sum()) } catch (error) { console.log(error.message) }`;
      return String(
        execFileSync(
          'sh',
          ['-c', 'cat "$1" | "$2" -e "$3"', '-', join(folder, 'a.npz'), process.execPath, program],
          { cwd: root },
        ),
      );
    };
    expect([piped('{}'), piped('{ maxBytes: 10 }')]).toEqual([
      '400000\n',
      expect.stringMatching(/raise maxBytes/),
    ]);
  });
});
