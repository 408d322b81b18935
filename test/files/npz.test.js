const fs = require('node:fs');
const { join } = require('node:path');
const zlib = require('node:zlib');
const fc = require('fast-check');
const { zipSync } = require('fflate');
const np = require('ndfold');
const { DTYPES, randomArray, randomShape } = require('../support/arrays.js');
const { expectError, inNewProcess, scratchFolder } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');
const { assertArrayEqual } = require('ndfold/testing');

const folder = scratchFolder();
const file = join(folder, 'arrays.npz');
const listed = (arrays) => Object.fromEntries([...arrays].map(([name, a]) => [name, a.tolist()]));

/** Changes a field of the first entry in an archive's directory. */
function withEntryField(archive, offset, bytes, value) {
  const changed = Buffer.from(archive);
  changed.writeUIntLE(value, changed.indexOf('PK\x01\x02') + offset, bytes);
  return changed;
}

describe.each(['savez', 'savezCompressed'])('%s', (name) => {
  test('every dtype and layout survives a round trip, through a file or a Buffer', () => {
    const rng = new Rng(5);
    const arrays = new Map(
      [...DTYPES, ...DTYPES].map((dtype, i) => [
        `${dtype}/${i} größe`,
        randomArray(rng, dtype, randomShape(rng), 'special'),
      ]),
    );
    arrays.set('long', np.arange(3e6).slice('::-2'));
    np[name](file, arrays);
    expect(np[name](null, arrays).equals(fs.readFileSync(file))).toBe(true);
    for (const loaded of [np.load(file), np.load(fs.readFileSync(file))]) {
      expect([...loaded.keys()]).toEqual([...arrays.keys()]);
      for (const [key, a] of arrays) assertArrayEqual(loaded.get(key), a, { strict: true });
    }
  });

  test('a damaged archive is a ValueError, and never other numbers', () => {
    const good = np[name](null, { a: [1.5, 2.5], b: Int16Array.of(7) });
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.nat(good.length - 1), fc.nat(255)), { maxLength: 3 }),
        fc.nat(3 * good.length),
        (edits, kept) => {
          const bytes = Buffer.from(good);
          for (const [at, byte] of edits) bytes[at] = byte;
          try {
            // A member whose name has lost its ending is bytes.
            return [...np.load(bytes.subarray(0, kept)).values()].every(
              (a) => a.dtype === 'uint8' || ['1.5,2.5', '7'].includes(String(a.tolist())),
            );
          } catch (error) {
            return error instanceof np.ValueError;
          }
        },
      ),
      { seed: 6, numRuns: 2000 },
    );
  });

  test('a refused or failed write leaves the old file whole', () => {
    np[name](file, { old: [1] });
    expectError(() => np[name](file, { a: [1], b: 'text' }), 'TypeError', /arrays\['b'\]: expected/);
    expectError(() => np[name](file, np.zeros(2)), 'TypeError', /an object, a Map or a list/);
    expectError(() => np[name](file, { 'a\0b': [1] }), 'ValueError', /names that a zip archive can hold/);
    const write = jest
      .spyOn(fs, 'writeSync')
      .mockImplementationOnce(() => 3)
      .mockImplementation(() => {
        throw new Error('ENOSPC: no space left on device');
      });
    expect(() => np[name](file, { a: [2] })).toThrow(/ENOSPC/);
    write.mockRestore();
    expect([listed(np.load(file)), fs.readdirSync(folder)]).toEqual([{ old: [1] }, ['arrays.npz']]);
  });
});

test('a list is named as NumPy names it, and names chooses', () => {
  const archive = np.savez(null, [[1], [2], [3]]);
  expect(listed(np.load(archive, { names: ['arr_2', 'arr_0'], dtype: 'int64' }))).toEqual({
    arr_2: [3n],
    arr_0: [1n],
  });
  expectError(
    () => np.load(archive, { names: ['arr1'] }),
    'ValueError',
    /no array 'arr1'; did you mean 'arr_1'/,
  );
  expect(np.load(np.savez(null, {})).size).toBe(0);
});

test('more than 65,535 members make a ZIP64 archive', () => {
  const archive = np.savez(
    null,
    Array.from({ length: 65_537 }, (_, i) => i),
  );
  expect(archive.includes('PK\x06\x06')).toBe(true);
  expect(listed(np.load(archive, { names: ['arr_65536'] }))).toEqual({ arr_65536: 65_536 });
});

test("freeing an inflated member leaves the Buffers that share Node's pool alone", () => {
  const found = inNewProcess(() => {
    const wrong = [];
    for (const poolSize of [8192, 2 ** 20]) {
      Buffer.poolSize = poolSize;
      for (const size of [1, 3000, 3967, 3968, 8064, 8065, 400_000, 2e6]) {
        const archive = np.savezCompressed(null, [np.ones(size, { dtype: 'uint8' })]);
        const before = Buffer.from('before');
        const total = np.sum(np.load(archive).get('arr_0'));
        if (`${before} ${Buffer.from('after')} ${total}` !== `before after ${size}`)
          wrong.push([poolSize, size]);
      }
    }
    console.log(JSON.stringify(wrong));
  });
  expect(found).toEqual([]);
});

test('a member too large to inflate whole is inflated in pieces', () => {
  const a = np.broadcastTo(np.arange(1000, { dtype: 'int32' }), [34_000, 1000]);
  expect(np.all(np.equal(np.load(np.savezCompressed(null, { a })).get('a'), a))).toBe(true);
});

test('an archive from another writer, with a folder and a note', () => {
  const archive = zipSync({
    data: { 'x.npy': np.save(null, [4]) },
    'note.txt': Buffer.from('hi'),
    '__MACOSX/._x.npy': Buffer.of(0),
  });
  expect(listed(np.load(archive))).toEqual({ 'data/x': [4], 'note.txt': [104, 105] });
});

describe('expansion', () => {
  const zeros = np.savezCompressed(null, { a: np.zeros(1e5), b: np.zeros(1e5) });
  afterEach(() => jest.restoreAllMocks());

  test('past the limit is refused before anything is inflated', () => {
    const inflate = jest.spyOn(zlib, 'inflateRawSync');
    expectError(
      () => np.load(zeros, { maxBytes: 1e6 }),
      'ValueError',
      /take 1600256 bytes .* limit is 1000000; raise maxBytes/,
    );
    expectError(
      () => np.load(withEntryField(zeros, 24, 4, 2 ** 31)),
      'ValueError',
      new RegExp(`limit is ${2 ** 30 + zeros.length}`),
    );
    expect(inflate).not.toHaveBeenCalled();
    expect(np.load(zeros, { maxBytes: 1e6, names: ['b'] }).get('b').size).toBe(1e5);
    expect(inflate).toHaveBeenCalledTimes(1);
  });

  test('cannot be hidden by a false size', () => {
    expectError(
      () => np.load(withEntryField(zeros, 24, 4, 200)),
      'ValueError',
      /^load: a\.npy: the archive is damaged/,
    );
  });

  test('the limit holds for a .npy too', () => {
    expectError(() => np.load(np.save(null, [1, 2]), { maxBytes: 15 }), 'ValueError', /take 16 bytes/);
  });
});

test('what cannot be read is refused by cause', () => {
  const archive = np.savez(null, { a: [1] });
  expectError(() => np.load(withEntryField(archive, 8, 2, 9)), 'ValueError', /damaged|encrypted/);
  expectError(() => np.load(withEntryField(archive, 10, 2, 12)), 'ValueError', /compression method 12/);
  expectError(() => np.load(withEntryField(archive, 16, 4, 1)), 'ValueError', /fails its checksum/);
  expectError(
    () => np.load(archive, { format: 'npy' }),
    'ValueError',
    /not a \.npy file: it is a zip archive/,
  );
  expectError(() => np.load(np.save(null, 1), { format: 'npz' }), 'ValueError', /not an \.npz file/);
  expectError(() => np.load(new Float64Array(2)), 'TypeError', /or a Buffer of its contents/);
});

test('checksums are the same on a Node without zlib.crc32', () => {
  const [bytes, total] = inNewProcess(() => {
    delete require('node:zlib').crc32;
    const archive = np.savez(null, { a: np.arange(3e5) });
    console.log(
      JSON.stringify([require('node:crypto').hash('sha1', archive), np.sum(np.load(archive).get('a'))]),
    );
  });
  expect([bytes, total]).toEqual([
    require('node:crypto').hash('sha1', np.savez(null, { a: np.arange(3e5) })),
    44_999_850_000,
  ]);
});

test('a .npy goes to and from any bytes, aligned or not, and is copied', () => {
  const bytes = Buffer.concat([Buffer.of(0), np.save(null, [1.5, 2.5])]).subarray(1);
  const loaded = [np.load(bytes), np.load(new Uint8Array(bytes)), np.load(new Uint8Array(bytes).buffer)];
  bytes.fill(0);
  expect(loaded.map((a) => a.tolist())).toEqual(Array(3).fill([1.5, 2.5]));
});

test('the arrays of savez take part in dispatch', () => {
  class Boxed {}
  const undo = np.register(Boxed, {}, { coercible: true, toNDArray: () => [9] });
  expect(listed(np.load(np.savez(null, { a: new Boxed(), b: [1] })))).toEqual({ a: [9], b: [1] });
  undo();
  const undoAgain = np.register(Boxed, { savez: (path, arrays) => [path, [...arrays.keys()]] });
  expect(np.savez('x', new Map([['a', new Boxed()]]))).toEqual(['x', ['a']]);
  undoAgain();
});
