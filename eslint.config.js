const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const ts = require('typescript-eslint');

module.exports = defineConfig(
  { ignores: ['dist', 'build', 'build-*', 'coverage', 'test/released'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.js', '**/*.cjs'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  { files: ['test/**/*.{ts,mts}'], extends: [ts.configs.strict] },
  {
    files: ['{lib,types,examples}/**/*.ts'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      // Factories of public functions take the declared signature from the constant they initialise.
      '@typescript-eslint/no-unnecessary-type-parameters': 'off',
    },
  },
);
