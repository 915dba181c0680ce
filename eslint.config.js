import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Each may import only from those after it. */
const DECODER_LAYERS = [
  'evidence',
  'checks',
  'raster',
  'pictures',
  'video',
  'serial',
  'signals',
  'report',
  'panels',
  'measure',
];

/** Forbids imports from the named folders, so that imports run one way. */
const mayNotImport = (files, folders) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...folders, 'test'].join('|')})/`,
            message: 'Imports run one way: see docs/architecture.md.',
          },
        ],
      },
    ],
  },
});

export default defineConfig(
  { ignores: ['dist', 'test/fixtures'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { rules: { 'max-lines': ['error', { max: 350, skipBlankLines: true, skipComments: true }] } },
  {
    files: ['{captures,decoders,cli}/**/*.ts'],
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
  mayNotImport(['captures/**'], ['decoders', 'cli']),
  mayNotImport(['decoders/*.ts'], ['cli']),
  DECODER_LAYERS.map((layer, index) =>
    mayNotImport([`decoders/${layer}/**`], ['cli', ...DECODER_LAYERS.slice(0, index)]),
  ),
  mayNotImport(['cli/**'], []),
);
