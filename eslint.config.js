import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default typescript.config(
  { ignores: ['**/dist/', '**/.proofloop/', 'test/fixtures/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['examples/notes-app/**', 'templates/**', 'test/**', 'bench/**'],
    languageOptions: { globals: globals.browser },
  },
  { files: ['assets/*.js', 'assets/*.cjs'], languageOptions: { sourceType: 'script' } },
  {
    files: ['**/*.ts', '**/*.cts'],
    extends: [typescript.configs.strict],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/main.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['**/tools/*'] }], 'no-console': 'error' },
  },
);
