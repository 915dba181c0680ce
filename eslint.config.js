import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', 'test/fixtures'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { rules: { 'max-lines': ['error', { max: 350, skipBlankLines: true, skipComments: true }] } },
  {
    files: ['{captures,decoders,cli}/**/*.{ts,tsx}'],
    // AssemblyScript has types of its own, which its compiler checks.
    ignores: ['**/*.as.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      'no-console': 'error',
    },
  },
  {
    files: ['decoders/**/*.ts'],
    rules: { 'no-restricted-globals': ['error', 'process'] },
  },
);
