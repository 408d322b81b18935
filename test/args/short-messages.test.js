// The addon's calls on runs, given messages that the TypeScript layer would never write.

const fc = require('fast-check');
const { addon } = require('../support/addon.js');
const { expectError } = require('../support/helpers.js');

const FLOAT64 = 10;
const FIRST_MOVE = Object.keys(addon.mapOps).length;
const [PART, FIRST_FOLD] = [FIRST_MOVE + 5, FIRST_MOVE + 6];

/** A run is its slab, dtype, offset, length and stretch. */
function send(op, work, runs, storages) {
  const call = addon.newShortCaller();
  call.message.set([runs.length - 1, op, work, work, ...runs.flat()]);
  call(...storages);
  return call.message[0];
}

test('a copy with a gap refuses a run or a cut that is out of range', () => {
  const [to, from] = [new Float64Array(9), Float64Array.of(1, 2, 3, 4, 5, 6, 7, 8)];
  const copy = (start, room, offset, length, cut, source = from) =>
    send(
      PART,
      0,
      [
        [0, FLOAT64, start, room, 0],
        [0, FLOAT64, offset, length, cut],
      ],
      [to, source],
    );
  for (const place of ['0 9 1 8 0', '0 9 -1 8 0', '0 9 0 9 0', '0 18 0 8 0', '1 9 0 8 0', '-1 9 0 8 0'])
    expectError(() => copy(...place.split(' ').map(Number)), 'TypeError', /outside/);
  for (const place of ['0 9 0 8 9', '0 9 0 8 -1', '0 7 0 8 0'])
    expectError(() => copy(...place.split(' ').map(Number)), 'TypeError', /do not fit/);
  expectError(() => copy(0, 9, 0, 8, 0, new Int8Array(8)), 'TypeError', /outside|its dtype/);
  copy(0, 9, 0, 8, 3);
  expect([...to]).toEqual([1, 2, 3, 0, 4, 5, 6, 7, 8]);
});

test('a fold refuses a typed array that has too few bytes for its dtype', () => {
  const runs = [
    [-1, FLOAT64, 0, 0, 0],
    [0, FLOAT64, 0, 8, 0],
  ];
  expectError(
    () => send(FIRST_FOLD + addon.reduceOps.sum, FLOAT64, runs, [undefined, new Int8Array(8)]),
    'TypeError',
    /outside|its dtype/,
  );
});

test('no message writes outside its buffers', () => {
  const [GUARD, BYTES] = [256, 256];
  const storages = [
    Uint8Array,
    Int8Array,
    Int16Array,
    Int32Array,
    BigInt64Array,
    Uint8Array,
    Uint16Array,
    Uint32Array,
    BigUint64Array,
    Float32Array,
    Float64Array,
    Uint16Array,
  ];
  const dtype = fc.oneof(fc.constantFrom(0, 4, FLOAT64), fc.nat(11));
  const run = fc.tuple(
    fc.constantFrom(0, 0, 0, 0, 0, 0, -1, -2),
    fc.option(dtype, { freq: 2 }),
    fc.constantFrom(0, 0, 0, 0, 1, 24, -1),
    fc.constantFrom(8, 8, 8, 8, 32, 1, 0, 4, 33, 257, -1),
    fc.constantFrom(0, 1, 2, 8, 9, -1),
  );
  const op = fc.oneof(fc.nat(FIRST_MOVE), fc.integer({ min: FIRST_MOVE, max: FIRST_FOLD + 24 }));
  let accepted = 0;
  fc.assert(
    fc.property(op, dtype, fc.array(run, { minLength: 1, maxLength: 4 }), (code, work, given) => {
      const runs = given.map((fields) => fields.with(1, fields[1] ?? work));
      const buffers = runs.map(() => new Uint8Array(2 * GUARD + BYTES).fill(0xa5).fill(1, GUARD, -GUARD));
      const arrays = runs.map(
        ([, type], i) =>
          new storages[type](buffers[i].buffer, GUARD, BYTES / storages[type].BYTES_PER_ELEMENT),
      );
      try {
        send(code, work, runs, arrays);
        accepted++;
      } catch (error) {
        expect(error.code).toBe('ERR_NDFOLD_TYPE');
      }
      return buffers.every((bytes) =>
        [...bytes.subarray(0, GUARD), ...bytes.subarray(-GUARD)].every((byte) => byte === 0xa5),
      );
    }),
    { seed: 12, numRuns: 20_000 },
  );
  expect(accepted).toBeGreaterThan(300);
});
