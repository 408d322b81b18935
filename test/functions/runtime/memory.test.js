const np = require('ndfold');
const { inNewProcess, runNode } = require('../../support/helpers.js');

const onLinux = process.platform === 'linux' ? test : test.skip;

onLinux('resultBytes follows results, in the pool and beyond its largest block', () => {
  const changes = inNewProcess(() => {
    const changeFrom = (size) => {
      const a = np.ones(size, { dtype: 'uint8' });
      const held = np.memory().resultBytes;
      a.dispose();
      return held - np.memory().resultBytes;
    };
    console.log(JSON.stringify([1e6, 14e7].map(changeFrom)));
  });
  expect(changes).toEqual([1e6, 14e7]);
});

test.each([
  ['at once', 'np.full(3e6, i)'],
  ['awaited', "await require('ndfold/promises').add(a, i)"],
])('results that grow old before they die are freed too: %s', (_, make) => {
  const program = `(async () => {
    const np = require('ndfold');
    const [a, recent] = [np.ones(3e6), []];
    let most = 0;
    for (let i = 0; i < 150; i++) {
      recent[i % 5] = ${make};
      most = Math.max(most, np.memory().resultBytes);
    }
    console.log(most);
  })()`;
  // They come to 3,600 MB.
  expect(Number(runNode(['-e', program]).stdout)).toBeLessThan(500e6);
});
