const np = require('ndfold');
const { DTYPES, randomArray, randomShape } = require('../../support/arrays.js');
const { expectError } = require('../../support/helpers.js');
const { Rng } = require('../../support/rng.js');
const { assertArrayEqual } = require('ndfold/testing');

describe('serialize', () => {
  test('any dtype and layout survives structuredClone, with or without a transfer', () => {
    const rng = new Rng(3);
    for (let round = 0; round < 300; round++) {
      const a = randomArray(rng, rng.pick(DTYPES), randomShape(rng), 'special');
      const [expected, sent] = [a.copy(), np.serialize(a)];
      expect(sent.buffer.byteLength).toBe(expected.data.byteLength);
      assertArrayEqual(
        np.deserialize(structuredClone(sent, { transfer: round % 2 ? [sent.buffer] : [] })),
        expected,
        { strict: true },
      );
    }
    const objects = np.array([['a', 2n]], { dtype: 'object' }).T;
    expect(np.deserialize(structuredClone(np.serialize(objects))).tolist()).toEqual([['a'], [2n]]);
  });

  test("a whole array's memory is shared, and a part's neighbours are neither sent nor taken", () => {
    const a = np.arange(6).reshape([2, 3]);
    expect(np.serialize(a.T).buffer).toBe(a.data.buffer);
    const part = np.serialize(a.slice(1));
    structuredClone(part, { transfer: [part.buffer] });
    expect(a.sum()).toBe(15);
    expectError(() => np.deserialize(part), 'TypeError', /detached/);
  });

  test('anything else is refused', () => {
    const sent = np.serialize([1, 2]);
    expectError(() => np.deserialize({}), 'TypeError', /what serialize gave/);
    expectError(() => np.deserialize(JSON.parse(JSON.stringify(sent))), 'TypeError', /an ArrayBuffer/);
    expectError(() => np.deserialize({ ...sent, shape: [3] }), 'ValueError', /24 bytes/);
    expectError(() => np.deserialize({ ...sent, format: 2 }), 'ValueError', /later ndfold/);
  });
});
