// Young collections are asked for as results pile up. That must not show in the program's own state.

const { inNewProcess, runNode } = require('../support/helpers.js');

/* global np */

const onLinux = process.platform === 'linux' ? test : test.skip;

/** The collections that V8's trace lists, by kind, while a loop makes 1.6 GB of 4 MB results. */
function collectionsOf(statement) {
  const program = `const np = require('ndfold'); const a = np.ones(5e5); for (let i = 0; i < 400; i++) ${statement}`;
  // With no sweeping thread, the counts do not depend on timing.
  const { stdout } = runNode(['--trace-gc', '--no-concurrent-array-buffer-sweeping', '-e', program]);
  const count = (pattern) => stdout.split('\n').filter((line) => pattern.test(line)).length;
  return { asked: count(/Scavenge.*testing/), whole: count(/Mark-Compact/) };
}

onLinux('a loop of results is freed without collecting the whole heap', () => {
  const { asked, whole } = collectionsOf('np.negative(a)');
  expect(asked).toBeGreaterThan(30);
  expect(whole).toBe(0);
});

test('none is asked for where results are disposed of', () => {
  expect(collectionsOf('np.negative(a).dispose()').asked).toBe(0);
});

test('no gc appears, here or in later contexts, and cached code stays valid', () => {
  const seen = inNewProcess(() => {
    const [v8, vm] = [require('node:v8'), require('node:vm')];
    const tag = v8.cachedDataVersionTag();
    for (let i = 0; i < 30; i++) np.ones(1e6);
    console.log(
      JSON.stringify([typeof gc, vm.runInNewContext('typeof gc'), v8.cachedDataVersionTag() === tag]),
    );
  });
  expect(seen).toEqual(['undefined', 'undefined', true]);
});

test.each([
  ['--expose-gc', 'gc', 'function'],
  ['--expose-gc-as=collect', 'collect', 'function'],
  ['--freeze-flags-after-init', 'gc', 'undefined'],
])('%s keeps its effect', (flag, name, type) => {
  const program = `
    const np = require('ndfold');
    let total = 0;
    for (let i = 0; i < 30; i++) total += np.sum(np.ones(1e6));
    console.log(total, require('node:vm').runInNewContext('typeof ${name}'));`;
  expect(runNode([flag, '-e', program])).toMatchObject({ status: 0, stdout: `30000000 ${type}` });
});

test('frozen flags are left alone on the threads of ndfold/promises too', () => {
  const program = `(async () => {
    const a = require('ndfold').ones(1e6);
    let totals;
    for (let i = 0; i < 12; i++) totals = await require('ndfold/promises').cumsum(a);
    console.log(totals.get(-1));
  })()`;
  expect(runNode(['--freeze-flags-after-init', '-e', program])).toMatchObject({
    status: 0,
    stdout: '1000000',
  });
});
