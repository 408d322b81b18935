// The layers of lib/, which docs/architecture.md draws. An import only points to a layer earlier in this list.
const LAYERS = [
  'base',
  'view',
  'addon',
  'memory',
  'args',
  'compute',
  'folds',
  'dispatch',
  'ndarray',
  'files',
  'families',
  'functions',
];
const ENTRY_POINTS = [
  'lasting',
  'table',
  'promises',
  'stream',
  'arrow',
  'chunked',
  'bullmq',
  'testing',
  'cli',
];

const inAny = (folders) => `^lib/(${folders.join('|')})/`;
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    rule('no-cycle', {}, { circular: true }),
    rule('unresolved', {}, { couldNotResolve: true }),
    ...LAYERS.map((layer, i) =>
      rule(
        `${layer}-points-down`,
        { path: inAny([layer]) },
        { path: '^lib/', pathNot: inAny(LAYERS.slice(0, i + 1)) },
      ),
    ),
    rule('types-stand-alone', { path: '^types/' }, { path: '^lib/', pathNot: '^lib/base/symbols' }),
    rule('functions-stand-apart', { path: '^lib/functions/.+/' }, { path: '^lib/functions/' }),
    rule(
      'entry-points-stand-apart',
      { path: inAny(ENTRY_POINTS) },
      { path: inAny(ENTRY_POINTS), pathNot: '^lib/($1|lasting|table|chunked)/' },
    ),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['types', 'require', 'node', 'default'],
    },
  },
};
