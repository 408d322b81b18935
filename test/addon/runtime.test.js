const { mkdirSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const np = require('ndfold');
const { inNewProcess, runNode, scratchFolder } = require('../support/helpers.js');
const { cpuQuota } = require('../../lib/addon/cpu-quota.ts');

const scratch = scratchFolder();

test('import and require give the same objects', () => {
  const differing = inNewProcess(async () => {
    const imported = await import('ndfold');
    console.log(
      JSON.stringify([
        Object.keys(np).length > 90,
        Object.keys(np).filter((name) => !Object.is(imported[name], np[name])),
      ]),
    );
  });
  expect(differing).toEqual([true, []]);
});

test('the environment is read at load', () => {
  const { version } = require('../../package.json');
  expect(
    inNewProcess(() => console.log(JSON.stringify(np.runtime())), {
      NDFOLD_ISA: 'baseline',
      NDFOLD_THREADS: '5',
    }),
  ).toMatchObject({ isa: 'baseline', threads: 5, version });
  const lacking = process.arch === 'x64' ? 'neon' : 'avx2';
  expect(runNode(['-e', "require('ndfold')"], { env: { NDFOLD_ISA: lacking } }).stderr).toMatch(
    /NDFOLD_ISA: expected an instruction set of this CPU \(baseline/,
  );
  expect(runNode(['-e', "require('ndfold')"], { env: { NDFOLD_THREADS: 'many' } }).stderr).toMatch(
    /NDFOLD_THREADS: expected a whole number/,
  );
});

test.each([
  ['no limit', { 'proc/self/cgroup': '0::/\n', 'sys/fs/cgroup/cpu.max': 'max 100000\n' }, Infinity],
  [
    "a parent's limit",
    {
      'proc/self/cgroup': '0::/pod/app\n',
      'sys/fs/cgroup/pod/cpu.max': '150000 100000\n',
      'sys/fs/cgroup/pod/app/cpu.max': '400000 100000\n',
    },
    1.5,
  ],
  [
    'version 1',
    {
      'proc/self/cgroup': '5:cpuset:/\n3:cpu,cpuacct:/docker/abc\n',
      'sys/fs/cgroup/cpu/cpu.cfs_quota_us': '200000\n',
      'sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
    },
    2,
  ],
  [
    'version 1, with no link named cpu',
    {
      'proc/self/cgroup': '3:cpuacct,cpu:/docker/abc\n',
      'sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us': '50000\n',
      'sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us': '100000\n',
    },
    0.5,
  ],
  ['no control groups', {}, Infinity],
])("a container's quota: %s", (name, files, cores) => {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(scratch, name, path)), { recursive: true });
    writeFileSync(join(scratch, name, path), text);
  }
  expect(cpuQuota(join(scratch, name))).toBe(cores);
});

test('the pool sleeps when unused, and lets the process end', () => {
  const busySeconds = inNewProcess(
    () => {
      np.sum(np.ones(4e6));
      setTimeout(() => {
        const before = process.cpuUsage();
        setTimeout(
          () => console.log((process.cpuUsage(before).user + process.cpuUsage(before).system) / 1e6),
          500,
        );
      }, 100);
    },
    { NDFOLD_THREADS: '4' },
  );
  expect(busySeconds).toBeLessThan(0.25);
});

test('workers share the pool, and may be stopped in mid-call or be its only users', () => {
  const script = `
    const { Worker } = require('node:worker_threads');
    const { once } = require('node:events');
    const work = (rounds) => new Worker(\`
      const np = require('ndfold');
      const a = np.arange(400000n).reshape([1000, 400]);
      require('node:worker_threads').parentPort.postMessage('started');
      for (let i = 0; i < \${rounds}; i++) {
        if (a.sum() !== 79999800000n || np.insert(a, 1, i, 1).cumsum(0).get(-1, 1) !== BigInt(1000 * i)) throw new Error('wrong');
        try { np.median(np.broadcastTo(1, [2 ** 25, 2 ** 25])); } catch {}
      }\`, { eval: true });
    (async () => {
      const codes = await Promise.all([1, 2, 3, 4, 5, 6].map(() => once(work(20), 'exit')));
      for (let i = 0; i < 6; i++) {
        const worker = work(Infinity);
        await once(worker, 'message');
        await new Promise((resolve) => setTimeout(resolve, 7 * i));
        await worker.terminate();
      }
      await once(work(Infinity), 'message');
      console.log(codes.join());
      process.exit();
    })();`;
  expect(runNode(['-e', script], { env: { NDFOLD_THREADS: '4' } })).toEqual({
    status: 0,
    stdout: '0,0,0,0,0,0',
    stderr: '',
  });
});

test('a result can be transferred, and its buffer is exactly its own', () => {
  for (const size of [3, 5000, 5e6]) {
    const { data } = np.cumsum(np.ones(size));
    const moved = new Float64Array(structuredClone(data.buffer, { transfer: [data.buffer] }));
    expect([moved.length, moved.at(-1), data.length]).toEqual([size, size, 0]);
  }
});

test('a synchronous loop of large calls does not pile up memory', () => {
  const peakMegabytes = inNewProcess(() => {
    const a = np.ones(4e6);
    for (let i = 0; i < 100; i++) np.cumsum(a);
    console.log(process.resourceUsage().maxRSS / 1024);
  });
  expect(peakMegabytes).toBeLessThan(1000); // The results come to 3,200 MB.
});

test("Node's permission model is obeyed, and what it allows works", () => {
  expect(runNode(['test/package/permissions.cjs', '.'])).toMatchObject({ status: 0, stderr: '' });
});
