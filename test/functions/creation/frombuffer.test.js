const np = require('ndfold');
const { expectError } = require('../../support/helpers.js');

test('it shares aligned bytes, and copies others', () => {
  const bytes = Uint8Array.of(1, 0, 2, 0, 3);
  const [shared, copied] = [
    np.frombuffer(bytes, { dtype: 'uint16', count: 2 }),
    np.frombuffer(bytes.buffer, { dtype: 'uint16', offset: 1 }),
  ];
  bytes[2] = 9;
  expect([shared.tolist(), copied.tolist()]).toEqual([
    [1, 9],
    [512, 768],
  ]);
  expectError(() => np.frombuffer(bytes), 'ValueError', /5 bytes/);
});
