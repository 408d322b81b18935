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
