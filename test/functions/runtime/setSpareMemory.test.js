const np = require('ndfold');
const { expectError, inNewProcess, runNode } = require('../../support/helpers.js');

const onLinux = process.platform === 'linux' ? test : test.skip;

onLinux('the pool holds no more than the limit, and gives the rest back at once', () => {
  const pooled = inNewProcess(
    () => {
      const churn = () => {
        for (const a of Array.from({ length: 12 }, () => np.ones(1e6))) a.dispose();
        return np.memory().pooledBytes / 2 ** 20;
      };
      const afterLimit = (megabytes) => (
        np.setSpareMemory(megabytes * 2 ** 20),
        np.memory().pooledBytes / 2 ** 20
      );
      console.log(JSON.stringify([churn(), afterLimit(10), churn(), afterLimit(0), churn()]));
    },
    { NDFOLD_SPARE_MB: '40' },
  );
  expect(pooled).toEqual([40, 10, 10, 0, 0]);
});

test('with 0, no flag is set, no collection is asked for, and V8 counts every result', () => {
  const program = `
    require('node:v8').setFlagsFromString = () => process.exit(1);
    const np = require('ndfold');
    for (let i = 0; i < 40; i++) np.add(np.ones(1e6), np.ones(1));
    const kept = np.ones(5e6);
    console.log(process.memoryUsage().arrayBuffers >= kept.size * 8, JSON.stringify(np.memory()));`;
  const { status, stdout } = runNode(['--trace-gc', '-e', program], { env: { NDFOLD_SPARE_MB: '0' } });
  expect(status).toBe(0);
  expect(stdout).toContain('true {"resultBytes":0,"pooledBytes":0,"spareLimit":0}');
  expect(stdout).not.toContain('testing');
});

test("the default follows a small container's limit", () => {
  const limitIn = (bytes) =>
    runNode([
      '-p',
      `process.constrainedMemory = () => ${bytes}; require('ndfold').memory().spareLimit / 2 ** 20`,
    ]).stdout;
  expect([2 ** 28, 2 ** 32, 0].map(limitIn)).toEqual(['16', '36', '36']);
});

test('bad limits are refused', () => {
  const { setSpareMemory } = require('ndfold');
  expectError(() => setSpareMemory(-1), 'ValueError', /0 or more/);
  expectError(() => setSpareMemory('1'), 'TypeError', /whole number/);
  expect(runNode(['-e', "require('ndfold')"], { env: { NDFOLD_SPARE_MB: 'lots' } }).stderr).toMatch(
    /NDFOLD_SPARE_MB: expected/,
  );
});
