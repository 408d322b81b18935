const { createHash } = require('node:crypto');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const ts = require('typescript');
const { root, runNode } = require('../support/helpers.js');

test('result types follow dtypes and the form of the call', () => {
  expect(runNode([require.resolve('typescript/bin/tsc'), '-p', 'test/types'])).toMatchObject({
    status: 0,
    stdout: '',
  });
});

test('programs written for each release still compile', () => {
  expect(runNode([require.resolve('typescript/bin/tsc'), '-p', 'test/released'])).toMatchObject({
    status: 0,
    stdout: '',
  });
});

// If one of those programs stops compiling, mend the types. A new release adds a folder and a line here.
test.each([
  ['581416c', 'c259eca2de1ccc57'],
  ['65c82c7', 'c6367acba342c96b'],
])('the programs for %s are as they were written', (release, digest) => {
  const folder = join(root, 'test', 'released', release);
  const texts = readdirSync(folder)
    .sort()
    .map((file) => readFileSync(join(folder, file), 'utf8'));
  expect(createHash('sha256').update(texts.join('').replaceAll('\r', '')).digest('hex').slice(0, 16)).toBe(
    digest,
  );
});

test('the declarations never use the type any', () => {
  const hasAny = (node) => node.kind === ts.SyntaxKind.AnyKeyword || ts.forEachChild(node, hasAny);
  const files = readdirSync(join(root, 'dist'), { recursive: true }).filter((file) => file.endsWith('.d.ts'));
  expect(files.length).toBeGreaterThan(20);
  expect(
    files.filter((file) =>
      hasAny(ts.createSourceFile(file, readFileSync(join(root, 'dist', file), 'utf8'), 'latest')),
    ),
  ).toEqual([]);
});
