module.exports = {
  roots: ['test'],
  testMatch: ['**/*.test.js'],
  transform: { '\\.ts$': '<rootDir>/test/support/typescript-transform.js' },
  // TypeScript sources import each other by the name that they will have once compiled.
  moduleNameMapper: { '^\\.\\./index\\.js$': 'ndfold', '^(\\.{1,2}/.*)\\.js$': '$1' },
  maxWorkers: '100%',
  testTimeout: 120_000,
};
