const { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const np = require('ndfold');
const { blocksOf, runExamples } = require('../support/doc-examples.js');
const { root, runNode, scratchFolder } = require('../support/helpers.js');

const scratch = scratchFolder();
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true })
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
const read = (page) => readFileSync(join(root, page), 'utf8');

test.each(pages.filter((page) => read(page).includes('```js')))(
  'the examples in %s give what they say',
  async (page) => {
    process.chdir(scratch);
    try {
      expect(await runExamples(join(root, page))).toHaveLength(read(page).match(/; \/\/ => /g).length);
    } finally {
      process.chdir(root);
    }
  },
);

test('every definition is complete, and the indexes and the reference are up to date', () => {
  expect(runNode(['scripts/generate.js', '--check'])).toMatchObject({ status: 0, stderr: '' });
});

test('each method that a definition asks for is on NDArray, and no other is declared', () => {
  const { entryOf } = np[Symbol.for('ndfold.internals')];
  const asking = (flag) =>
    np
      .overridableFunctions()
      // The examples above have made overridable functions of their own.
      .filter((func) => np[func.name] === func && entryOf(func).definition[flag])
      .map(({ name }) => name);
  expect(asking('method').filter((name) => !(name in np.NDArray.prototype))).toEqual([]);
  const declared = [...read('types/chain-methods.ts').matchAll(/^ {2}(?!this)(\w+):/gm)].map(
    ([, name]) => name,
  );
  expect(declared.sort()).toEqual(asking('chains').sort());
});

test('the TypeScript examples compile', () => {
  const folder = join(root, 'build-docs');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  pages
    .flatMap((page) => blocksOf(join(root, page), 'ts'))
    .forEach((code, i) => writeFileSync(join(folder, `${i}.mts`), code));
  writeFileSync(join(folder, 'tsconfig.json'), read('test/types/tsconfig.json'));
  expect(runNode([require.resolve('typescript/bin/tsc'), '-p', folder])).toMatchObject({
    status: 0,
    stdout: '',
  });
});

test("the README shows npm start's own output", () => {
  const withoutIsa = (text) => text.trim().replace(/, on \w+/, '');
  expect(withoutIsa(blocksOf(join(root, 'README.md'), 'text')[0])).toBe(
    withoutIsa(runNode(['examples/start.js']).stdout),
  );
});

test('every export is documented, and every link leads somewhere', () => {
  const reference = pages.map(read).join();
  expect(
    ['', '/promises', '/stream', '/arrow', '/testing', '/chunked', '/bullmq', '/table']
      .flatMap((entry) => Object.keys(require(`ndfold${entry}`)))
      .filter((name) => !new RegExp(`\`(np\\.)?${name}\\b`).test(reference)),
  ).toEqual([]);
  const links = pages.flatMap((page) =>
    Array.from(
      read(page)
        .replace(/^```[^]*?^```/gm, '')
        .matchAll(/\]\(([^)#:]+)[)#]/g),
      ([, target]) => join(root, dirname(page), target),
    ),
  );
  expect(links.filter((link) => !existsSync(link))).toEqual([]);
});
