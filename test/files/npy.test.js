const fs = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const fc = require('fast-check');
const np = require('ndfold');
const { addon, onEveryRuntime } = require('../support/addon.js');
const { DTYPES, randomArray, randomShape } = require('../support/arrays.js');
const { expectError, scratchFolder } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');
const { assertArrayEqual } = require('ndfold/testing');

const folder = scratchFolder();
const file = join(folder, 'array.npy');

function npy(header, data = [], version = 1) {
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUInt16LE(header.length);
  return Buffer.concat([
    Buffer.from('\x93NUMPY', 'latin1'),
    Buffer.of(version, 0),
    length,
    Buffer.from(header, 'latin1'),
    Buffer.from(data),
  ]);
}

const header = (descr, shape, fortran = 'False') =>
  `{'descr': ${descr}, 'fortran_order': ${fortran}, 'shape': ${shape}, }\n`;

function load(bytes) {
  fs.writeFileSync(file, bytes);
  return np.load(file);
}

test('every dtype and layout survives a round trip', () => {
  const rng = new Rng(12);
  for (const dtype of [...DTYPES, ...DTYPES, ...DTYPES]) {
    const a = randomArray(rng, dtype, randomShape(rng), 'special');
    np.save(file, a);
    assertArrayEqual(np.load(pathToFileURL(file)), a, { strict: true });
    expect(fs.statSync(file).size - a.size * a.data.BYTES_PER_ELEMENT).toBe(128);
  }
});

test('a large strided array is saved piece by piece, in order', () => {
  const a = np.arange(6e6).reshape([2, 3e6]).slice('::-1', '1:');
  np.save(file, a);
  assertArrayEqual(np.load(file), a);
});

test.each([1, 2, 3])('version %i, in both byte orders and both layouts', (version) => {
  expect(
    load(npy(header("'>i2'", '(2, 2)', 'True'), [0, 1, 0, 2, 0, 3, 255, 252], version)).tolist(),
  ).toEqual([
    [1, 3],
    [2, -4],
  ]);
  expect(load(npy(header("'<u2'", '()'), [1, 2], version)).item()).toBe(513);
});

test('headers from other writers', () => {
  expect(load(npy('{"shape":(2L,),"fortran_order":False,"descr":"|b1"}', [0, 1])).tolist()).toEqual([
    false,
    true,
  ]);
});

test.each([
  ['pickled objects', npy(header("'|O'", '(1,)')), /pickled/],
  ['a bare pickle', Buffer.of(0x80, 4, 0x95), /pickled/],
  ['complex numbers', npy(header("'<c16'", '(1,)')), /unsupported dtype '<c16': the file holds complex/],
  ['long doubles', npy(header("'<f16'", '(1,)')), /unsupported dtype '<f16'/],
  ['records', npy(header("[('a', '<i4', (2,))]", '(1,)')), /structured/],
  ['the start of a zip archive', Buffer.from('PK\x03\x04 and so on'), /the archive is damaged/],
  ['nothing', Buffer.alloc(0), /it is empty/],
  ['text', Buffer.from('1,2,3\n'), /not a \.npy file/],
  ['version 4', npy(header("'<f8'", '(0,)'), [], 4), /version 4\.0/],
  ['half a header', npy(header("'<f8'", '(0,)')).subarray(0, 30), /truncated: its header/],
  ['a header of 4 GB', Buffer.from('\x93NUMPY\x02\x00\xff\xff\xff\xff', 'latin1'), /header is too large/],
  [
    '8 TB of missing data',
    npy(header("'<f8'", '(1000000, 1000000)'), [1]),
    /truncated: its data needs 8000000000000 bytes, and has 1/,
  ],
  ['a size that overflows', npy(header("'<f8'", '(4294967296, 4294967296)')), /size overflows/],
  ['a negative length', npy(header("'<f8'", '(-1,)')), /shape must be/],
  ['code', npy(header("__import__('os')", '(1,)')), /malformed at character 9/],
  ['deep nesting', npy('('.repeat(9000)), /malformed/],
])('a file with %s is refused by cause', (_, bytes, message) => {
  expectError(() => load(bytes), 'ValueError', message);
  expectError(() => load(bytes), 'ValueError', /^load: .*array\.npy: /);
});

test('a damaged file loads or is a ValueError', () => {
  const good = npy(header("'<i2'", '(2, 3)'), Buffer.alloc(12));
  const edit = fc.tuple(
    fc.nat(good.length - 1),
    fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('(){}[]\'",:\\9-'))),
  );
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 3 }), fc.nat(400), (edits, kept) => {
      const bytes = Buffer.from(good);
      for (const [at, byte] of edits) bytes[at] = byte;
      try {
        return load(bytes.subarray(0, kept)).data.byteLength <= bytes.length;
      } catch (error) {
        return error instanceof np.ValueError;
      }
    }),
    { seed: 13, numRuns: 1500 },
  );
});

describe('save', () => {
  afterEach(() => jest.restoreAllMocks());

  test('a failed write leaves the old file whole, and nothing else', () => {
    np.save(file, [1, 2]);
    jest.spyOn(fs, 'writeSync').mockImplementation(() => {
      throw new Error('ENOSPC: no space left on device');
    });
    expect(() => np.save(file, [3])).toThrow(/ENOSPC/);
    expectError(() => np.save(file, np.array([1], { dtype: 'object' })), 'ValueError', /object array/);
    expect([np.load(file).tolist(), fs.readdirSync(folder)]).toEqual([[1, 2], ['array.npy']]);
  });

  (process.platform === 'win32' ? test.skip : test)(
    'keeps permissions and follows links, and a reader keeps the old file',
    () => {
      np.save(file, [1]);
      fs.chmodSync(file, 0o600);
      const link = join(folder, 'link');
      fs.symlinkSync('array.npy', link);
      const reader = fs.openSync(file, 'r');
      np.save(link, [2]);
      expect(fs.readFileSync(reader).readDoubleLE(128)).toBe(1);
      fs.closeSync(reader);
      expect([
        np.load(file).item(),
        fs.statSync(file).mode & 0o777,
        fs.lstatSync(link).isSymbolicLink(),
      ]).toEqual([2, 0o600, true]);
    },
  );
});

test('a file that threads read in parts comes back whole', () => {
  const a = np.arange(2_500_001);
  np.save(file, a);
  onEveryRuntime(() => expect(np.all(np.equal(np.load(file), a))).toBe(true));
  const descriptor = fs.openSync(file);
  const readsPastEnd = addon.readFileAt(
    descriptor,
    new Uint8Array(2 ** 21),
    fs.statSync(file).size - 2 ** 21 + 1,
  );
  fs.closeSync(descriptor);
  expect(readsPastEnd).toBe(false);
});
