const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const { expectError, root, runNode, scratchFolder } = require('../support/helpers.js');
const { assertConformance } = require('ndfold/testing');
const { Coo } = require('../../examples/dispatch/coo.ts');
const { pooledMeans } = require('../../examples/dispatch/generic.ts');
const { Quantity } = require('../../examples/dispatch/quantity.ts');
const { toSparse } = require('../../examples/dispatch/sparse.ts');
const { KILOMETRE, METRE, ONE, SECOND } = require('../../examples/dispatch/units.ts');

const scratch = scratchFolder();

describe('npm start', () => {
  test("the flights' totals are those of plain loops", () => {
    const flights = require(join(root, 'node_modules/vega-datasets/data/flights-200k.json'));
    const miles = (chosen) =>
      chosen.reduce((total, { distance }) => total + distance, 0).toLocaleString('en-US');
    const { stdout } = runNode(['examples/start.js']);
    expect(stdout).toContain(`200,000 flights, on ${np.runtime().availableIsas.at(-1)}`);
    expect(stdout).toContain(`Column totals: ${miles(flights)} miles`);
    expect(stdout).toContain(`late: ${miles(flights.filter(({ delay }) => delay > 15))} miles`);
    expect(stdout).toContain(`100,000: ${miles(flights.slice(0, 100_000))} miles`);
  });

  test.each([
    [np.full([2, 2], 200, { dtype: 'uint8' }), '[200, 400, 200]'],
    [[1, NaN], '1 values are NaN'],
    [7, 'above zero: 7'],
    [np.ones([2, 1, 2], { dtype: 'bool' }), 'array([2, 2])'],
    [[], 'no elements'],
  ])("a user's file %#", (array, text) => {
    np.save(join(scratch, 'mine.npy'), array);
    expect(runNode(['examples/start.js', 'mine.npy'], { env: { INIT_CWD: scratch } })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(text),
    });
  });

  test('each array of an .npz, and the numbers of a CSV', () => {
    np.savezCompressed(join(scratch, 'mine.npz'), { a: [1, 2], b: [[3, 4]] });
    writeFileSync(join(scratch, 'mine.csv'), 'day;rain;wind\r\nMon;1,5;3\r\nTue;;4\r\n');
    const { status, stdout } = runNode(['examples/start.js', 'mine.npz', 'mine.csv'], {
      env: { INIT_CWD: scratch },
    });
    expect(status).toBe(0);
    expect(stdout).toMatch(/mine\.npz, a: float64[^]*above zero: 3\n[^]*mine\.npz, b: [^]*above zero: 7\n/);
    expect(stdout).toMatch(
      /mine\.csv, columns rain, wind: float64, shape \[2, 2\][^]*without them:\narray\(\[1\.5, 7\. \]\)/,
    );
  });

  test('a bad file is one line and a failure', () => {
    writeFileSync(join(scratch, 'bad.npy'), 'text');
    expect(runNode(['examples/start.js', join(scratch, 'bad.npy')])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^load: .*not a \.npy file.*\n$/),
    });
  });
});

describe('quantities', () => {
  test('they pass the kit', () => {
    const type = (unit) => ({ from: (array) => new Quantity(array, unit), to: ({ value }) => value });
    expect(assertConformance(type(ONE)).agree.length).toBeGreaterThan(35);
    assertConformance({
      ...type(METRE),
      functions: ['sum', 'cumsum', 'insert', 'concatenate', 'vstack', 'mean', 'std', 'diff', 'multiply'],
    });
  });

  test('units convert, or refuse', () => {
    const metres = new Quantity([5], METRE);
    expect(String(np.concatenate([metres, new Quantity([2], KILOMETRE)]))).toBe('[5,2000] m');
    expect(np.divide(metres, new Quantity([2], SECOND)).unit).toMatchObject({ length: 1, time: -1 });
    expect(() => np.concatenate([metres, new Quantity([2], SECOND)])).toThrow('cannot convert s to m');
    expect(() => np.add(metres, np.ones(1))).toThrow('cannot convert 1 to m');
  });
});

describe('sparse arrays', () => {
  test('they pass the kit', () => {
    assertConformance({
      from: toSparse,
      to: np.asarray,
      functions: [
        'sum',
        'mean',
        'reshape',
        'transpose',
        'concatenate',
        'stack',
        'append',
        'multiply',
        'negative',
      ],
    });
    assertConformance({ from: toSparse, to: np.asarray });
  });

  test('a sum never densifies', () => {
    const vast = Coo.of(
      [1e7, 1e7],
      [
        [[5, 9_999_999], 2],
        [[8, 9_999_999], 3],
      ],
    );
    expect([np.sum(vast), np.sum(vast, 0).points(), np.vstack([vast, vast]).entries.size]).toEqual([
      5,
      [[[9_999_999], 5]],
      4,
    ]);
    expectError(() => np.cumsum(vast), 'TypeError', /no implementation for the types Coo/);
    expectError(() => np.sum(vast, 2), 'AxisError', /axis/);
  });
});

test('one function runs on all three, and mixed calls behave', () => {
  const [first, second] = [
    np.array([
      [0, 300],
      [0, 900],
    ]),
    np.array([[0, 3]]),
  ];
  expect(pooledMeans(first, second).tolist()).toEqual([0, 401]);
  expect(String(pooledMeans(new Quantity(first, METRE), new Quantity(second, KILOMETRE)))).toBe('[0,1400] m');
  expect(pooledMeans(toSparse(first), second).points()).toEqual([[[1], 401]]);
  expectError(
    () => pooledMeans(new Quantity(first, ONE), toSparse(second)),
    'TypeError',
    /no implementation for the types Quantity, Coo/,
  );
});
