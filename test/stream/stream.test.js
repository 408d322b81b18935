const { once } = require('node:events');
const fs = require('node:fs');
const { join } = require('node:path');
const { PassThrough, Readable, Writable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const { setTimeout: sleep } = require('node:timers/promises');
const np = require('ndfold');
const { DTYPES, randomArray } = require('../support/arrays.js');
const { expectError, scratchFolder } = require('../support/helpers.js');
const { Rng } = require('../support/rng.js');
const { cumsum, nancumsum, readCsv, readNpy, RunningStats, writeNpy } = require('ndfold/stream');
const { assertAllclose, assertArrayEqual } = require('ndfold/testing');

const folder = scratchFolder();
const [input, output] = ['in.npy', 'out.npy'].map((name) => join(folder, name));
const lists = async (stream) => (await stream.toArray()).map((batch) => batch.tolist());

/** Cuts an array or a Buffer at random places, with some empty pieces among them. */
function cut(rng, whole, longest = 9) {
  const length = whole.shape?.[0] ?? whole.length;
  const pieces = [];
  for (let at = 0; at < length || pieces.length === 0;) {
    const end = at + rng.int(0, longest);
    pieces.push(whole.shape ? whole.slice(`${at}:${end}`) : whole.subarray(at, end));
    at = end;
  }
  return pieces;
}

describe('readNpy', () => {
  test('gives the rows of any array, from a file, a Buffer or a stream', async () => {
    const rng = new Rng(1);
    for (const dtype of [...DTYPES, ...DTYPES]) {
      const a = randomArray(
        rng,
        dtype,
        [rng.int(0, 30), ...rng.list(rng.int(0, 2), () => rng.int(0, 4))],
        'special',
      );
      const [inC, inFortran] = ['C', 'F'].map((order) => np.save(null, a.copy({ order })));
      fs.writeFileSync(input, inFortran);
      for (const source of [input, inFortran, inC, Readable.from(cut(rng, inC, 50))]) {
        const batches = await readNpy(source, { rows: 7 }).toArray();
        expect(batches.slice(0, -1).filter(({ shape }) => shape[0] !== 7)).toEqual([]);
        assertArrayEqual(np.concatenate(batches), a, { strict: true });
      }
    }
  });

  test('big-endian data, a 0-d array and a cast', async () => {
    const swapped = Buffer.from(
      np.save(null, Int16Array.of(256, 1)).toString('latin1').replace('<i2', '>i2'),
      'latin1',
    );
    expect(await lists(readNpy(swapped, { rows: 1, dtype: 'int64' }))).toEqual([[1n], [256n]]);
    expect(await lists(readNpy(np.save(null, 5)))).toEqual([[5]]);
  });

  test('faults are errors of the stream', async () => {
    const bytes = np.save(null, np.zeros([4, 2]));
    fs.writeFileSync(input, bytes.subarray(0, -1));
    await expect(readNpy(input).toArray()).rejects.toThrow(
      /^readNpy: .*in\.npy: the file is truncated: its data needs 64 bytes, and has 63/,
    );
    await expect(readNpy(Readable.from([bytes.subarray(0, -1)]), { rows: 1 }).toArray()).rejects.toThrow(
      /and has 63/,
    );
    await expect(readNpy(join(folder, 'none')).toArray()).rejects.toMatchObject({ code: 'ENOENT' });
    await expect(readNpy(fs.createReadStream(join(folder, 'none'))).toArray()).rejects.toMatchObject({
      code: 'ENOENT',
    });
    await expect(readNpy(Readable.from([np.save(null, np.zeros([4, 2]).T)])).toArray()).rejects.toThrow(
      /Fortran order/,
    );
    expectError(() => readNpy(input, { row: 1 }), 'TypeError', /^readNpy: .*did you mean 'rows'/);
    expectError(() => readNpy(input, { rows: 0 }), 'ValueError', /rows: expected 1 or more/);
  });

  test('a slow consumer holds the reader back, and progress adds up', async () => {
    np.save(input, np.arange(1000));
    const reports = [];
    const stalled = new Writable({ objectMode: true, highWaterMark: 1, write() {} });
    const done = pipeline(
      readNpy(input, { rows: 10, onProgress: (report) => reports.push(report) }),
      cumsum(),
      stalled,
    );
    await sleep(100);
    expect(reports.length).toBeLessThanOrEqual(5);
    expect(reports[0]).toEqual({ rows: 10, bytes: 208, totalRows: 1000, totalBytes: 8128 });
    stalled.destroy(new Error('enough'));
    await expect(done).rejects.toThrow('enough');
  });

  test('leaving early, or a signal, lets go of the source', async () => {
    const source = new PassThrough();
    source.write(np.save(null, np.zeros(100)).subarray(0, 200));
    for await (const batch of readNpy(source, { rows: 2 })) if (batch.size === 2) break;
    expect(source.destroyed).toBe(true);

    const stalled = new PassThrough();
    await expect(readCsv(stalled, { signal: AbortSignal.timeout(10) }).toArray()).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(stalled.destroyed).toBe(true);
  });

  (fs.existsSync('/proc/self/fd') ? test : test.skip)('no file is left open', async () => {
    np.save(input, np.zeros(100));
    const before = fs.readdirSync('/proc/self/fd').length;
    await readNpy(input).toArray();
    for (const stream of [readNpy(input, { rows: 1 }), readNpy(input).resume(), writeNpy(output)])
      await once(stream.destroy(), 'close');
    expect(fs.readdirSync('/proc/self/fd').length).toBeLessThanOrEqual(before);
  });
});

describe('readCsv', () => {
  test("gives loadtxt's rows, wherever its bytes are cut", async () => {
    const rng = new Rng(2);
    const rows = rng.list(
      9000,
      (i) => `"ö\r\n${i}";${rng.int(0, 999)},${rng.int(0, 99)};${rng.chance(0.1) ? '' : rng.int(0, 9)}\r\n`,
    );
    const bytes = Buffer.from(`\ufeffTitle\r\nname;a;b\r\n${rows.join('')}Total;1;2\r\n`, 'utf16le');
    const options = { usecols: ['b', 'a'], skipFooter: 1 };
    const reports = [];
    const stream = readCsv(Readable.from(cut(rng, bytes, 9000)), {
      ...options,
      rows: 4000,
      onProgress: (report) => reports.push(report),
    });
    const batches = await stream.toArray();
    expect([stream.names, batches.map(({ shape }) => shape[0]), reports.at(-1)]).toEqual([
      ['b', 'a'],
      [4000, 4000, 1000],
      { rows: 9000, bytes: bytes.length },
    ]);
    assertArrayEqual(np.concatenate(batches), np.loadtxt(bytes, options));
  });

  test('a header alone is one empty batch; maxRows stops the reading; faults have their line', async () => {
    expect((await readCsv(Buffer.from('a,b\n')).toArray()).map(({ shape }) => shape)).toEqual([[0, 2]]);
    const forever = Readable.from(
      (function* () {
        for (;;) yield '1,2\n'.repeat(1000);
      })(),
    );
    expect(await lists(readCsv(forever, { maxRows: 2, rows: 2 }))).toEqual([
      [
        [1, 2],
        [1, 2],
      ],
    ]);
    await expect(readCsv(Buffer.from('1\n2\nx\n')).toArray()).rejects.toThrow(
      /^readCsv: line 3, column 1: 'x'/,
    );
  });
});

describe('writeNpy', () => {
  test('writes the file that save would, from any batches', async () => {
    const rng = new Rng(3);
    for (const dtype of DTYPES) {
      const a = randomArray(
        rng,
        dtype,
        [rng.int(0, 30), ...rng.list(rng.int(0, 2), () => rng.int(1, 4))],
        'wide',
      );
      const reports = [];
      await pipeline(
        [...cut(rng, a), a.slice(':0')],
        writeNpy(output, { onProgress: (report) => reports.push(report) }),
      );
      expect(fs.readFileSync(output).equals(np.save(null, a.copy()))).toBe(true);
      expect(reports.at(-1)).toMatchObject({ rows: a.shape[0], bytes: fs.statSync(output).size });
    }
  });

  test('lists, empty ones among them, and no batch at all', async () => {
    await pipeline([[], [[1, 2]], [], [[3, 4]]], writeNpy(output, { dtype: 'int64' }));
    expect(np.load(output).tolist()).toEqual([
      [1n, 2n],
      [3n, 4n],
    ]);
    await pipeline([], writeNpy(output, { dtype: 'int8' }));
    expect(np.load(output)).toMatchObject({ dtype: 'int8', shape: [0] });
  });

  test('a failure leaves the old file whole, and nothing else', async () => {
    np.save(output, [7]);
    const failing = async function* () {
      yield [1];
      throw new Error('upstream');
    };
    for (const [batches, message] of [
      [[[[1, 2]], [[1, 2, 3]]], /^writeNpy: batch: expected rows of shape \[2\], as before, got \[3\]/],
      [[[1], [1n]], /dtype float64, as before, got int64/],
      [failing(), /upstream/],
    ]) {
      const writer = writeNpy(output);
      const closed = new Promise((resolve) => writer.on('close', resolve));
      await expect(pipeline(batches, writer)).rejects.toThrow(message);
      await closed;
    }
    expect([
      np.load(output).tolist(),
      fs.readdirSync(folder).filter((name) => !name.endsWith('.npy')),
    ]).toEqual([[7], []]);
  });
});

describe('cumsum', () => {
  test('has the bits of one whole call, however the rows are cut', async () => {
    const rng = new Rng(4);
    for (let round = 0; round < 400; round++) {
      const a = randomArray(
        rng,
        rng.pick(DTYPES),
        [rng.int(1, 40), rng.int(1, 3)],
        rng.pick(['wide', 'gappy', 'special']),
      );
      const options = {
        axis: rng.pick([undefined, 0, -2, 1]),
        dtype: rng.pick([undefined, undefined, 'float32', 'float64', a.dtype]),
      };
      const [transform, whole] = rng.pick([
        [cumsum, np.cumsum],
        [nancumsum, np.nancumsum],
      ]);
      const batches = await Readable.from(cut(rng, a)).pipe(transform(options)).toArray();
      expect(np.concatenate(batches).toTypedArray()).toEqual(whole(a, options).toTypedArray());
    }
  });

  test('keeps -0, passes empty lists on, and is not misled by changes to what it gave', async () => {
    const totals = [];
    for await (const batch of Readable.from([[], [[-0]], [], [[-0]], [[1]]]).pipe(cumsum({ axis: 0 }))) {
      totals.push(batch.tolist());
      batch.fill(9);
    }
    expect(totals).toEqual([[], [[-0]], [], [[-0]], [[1]]]);
  });

  test("with overflow: 'throw', it fails exactly when one whole call does", async () => {
    const rng = new Rng(6);
    const outcomes = new Set();
    for (let round = 0; round < 600; round++) {
      const scale = rng.pick([150, 2 ** 31, 2 ** 63]);
      const a = np
        .array(rng.list(4, () => [(rng.real() - 0.3) * scale]))
        .astype(rng.pick(['float64', 'int64']));
      const options = {
        axis: 0,
        overflow: 'throw',
        dtype: rng.pick(['int8', 'uint8', 'int32', 'uint32', 'int64', 'uint64']),
      };
      const outcome = (call) =>
        call().then(
          (totals) => totals.tolist(),
          ({ name }) => name,
        );
      const expected = await outcome(async () => np.cumsum(a, options));
      expect(
        await outcome(async () =>
          np.concatenate(
            await Readable.from(cut(rng, a, 2))
              .pipe(cumsum(options))
              .toArray(),
          ),
        ),
      ).toEqual(expected);
      outcomes.add(typeof expected);
    }
    expect(outcomes.size).toBe(2);
  });

  test('an overflow between two batches is seen, and so is a change of dtype', async () => {
    await expect(
      pipeline([[2n ** 62n], [2n ** 62n]], cumsum({ overflow: 'throw' }), writeNpy(output)),
    ).rejects.toBeInstanceOf(np.OverflowError);
    await expect(pipeline([[1n], [0.5]], cumsum(), writeNpy(output))).rejects.toThrow(
      /^cumsum: batch: expected dtype int64, as before/,
    );
  });
});

describe('RunningStats', () => {
  const plain = (result) => result.tolist?.() ?? result;
  const NAMES = ['sum', 'min', 'max', 'mean', 'var', 'std'];

  test('parts that are merged, through JSON, give the statistics of the whole', () => {
    const rng = new Rng(5);
    for (let round = 0; round < 200; round++) {
      const a = randomArray(
        rng,
        rng.pick(DTYPES),
        [rng.int(1, 40), rng.int(1, 3)],
        rng.pick(['small', 'gappy', 'special']),
      );
      const options = { axis: rng.pick([null, 0]), skipNan: rng.chance(0.5) };
      const parts = [new RunningStats(options), new RunningStats(options), new RunningStats(options)];
      for (const batch of cut(rng, a)) rng.pick(parts).update(batch);
      const stats = parts.reduce((all, part) =>
        all.merge(RunningStats.fromJSON(JSON.parse(JSON.stringify(part)))),
      );
      const wide = a.dtype === 'float32' ? a.astype('float64') : a;
      // Without this, the rounding of its mean gives a constant a variance above zero.
      const centred = np.subtract(a.astype('float64'), np.nanmean(wide, { axis: options.axis }));
      const scale = Number(np.nanmax(np.where(np.isfinite(a), np.abs(a.astype('float64')), 0)));
      for (const name of NAMES) {
        const expected = np[options.skipNan ? `nan${name}` : name](/var|std/.test(name) ? centred : wide, {
          axis: options.axis,
        });
        if (/min|max/.test(name) || (name === 'sum' && !a.dtype.startsWith('float')))
          expect(plain(stats[name]())).toEqual(plain(expected));
        else
          assertAllclose(stats[name](), expected, { rtol: 1e-12, atol: name === 'var' ? 0 : 1e-14 * scale });
      }
      assertArrayEqual(
        stats.count(),
        np.countNonzero(options.skipNan ? np.equal(a, a) : np.ones(a.shape), { axis: options.axis }),
      );
    }
  });

  test('a large mean, a long run and a wrapped sum cost no accuracy', () => {
    const near = new RunningStats();
    for (let i = 0; i < 300; i++) near.update([1e15, 1e15, 1e15 + 1].map((x) => x + (i % 2)));
    expect(near.var()).toBeCloseTo(2 / 9 + 1 / 4, 13);
    const tenths = new RunningStats();
    for (let i = 0; i < 1000; i++) tenths.update(0.1);
    expect(tenths.sum()).toBe(100);
    expect(
      new RunningStats()
        .update([2n ** 62n, 2n ** 62n])
        .update([2n ** 62n])
        .mean(),
    ).toBe(2 ** 62);
  });

  test('ends a pipeline; with no rows it answers as NumPy does', async () => {
    const stats = new RunningStats({ axis: 0 });
    await pipeline(readCsv(Buffer.from('a,b\n')), stats.writable());
    expect([stats.count(), stats.sum(), stats.mean(), stats.var()].map((a) => a.tolist())).toEqual([
      [0n, 0n],
      [0, 0],
      [NaN, NaN],
      [NaN, NaN],
    ]);
    expectError(() => stats.min(), 'ValueError', /at least one element/);
    await pipeline([[[1, 2]], [], [[3, 6]]], stats.writable());
    expect(stats.var({ ddof: 1 }).tolist()).toEqual([2, 8]);
  });

  test('what is refused changes nothing', () => {
    const stats = new RunningStats({ axis: 0 }).update([[1, 2]]);
    expectError(() => stats.update([[1]]), 'ValueError', /^update: batch: expected rows of shape \[2\]/);
    expectError(() => stats.update([[1n, 2n]]), 'TypeError', /dtype float64, as before/);
    expectError(() => stats.merge(new RunningStats()), 'ValueError', /the same axis/);
    expectError(() => RunningStats.fromJSON({ format: 2 }), 'ValueError', /in format 1/);
    stats.sum().fill(0);
    expect(stats.sum().tolist()).toEqual([1, 2]);
  });
});
