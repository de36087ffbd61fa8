import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The folders of `src`, top first. A folder may import only from the layers below it. */
const LAYERS = [
  ['cli'],
  ['service', 'fews', 'inspect'],
  ['study'],
  ['report'],
  ['calibration'],
  ['nowcast'],
  ['model'],
  ['hybridurb'],
  ['engines'],
  ['rain'],
  ['dflowfm', 'swmm', 'hydx', 'gis'],
  ['network'],
  ['hydraulics', 'statistics'],
  ['formats'],
  ['base'],
];

const importsPointDown = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => {
    const barred = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    const patterns = barred.map((other) => ({
      regex: `^(\\.\\./)+${other}/`,
      message: `${folder}/ may import only from the layers below it.`,
    }));
    return {
      files: [`src/${folder}/**`],
      rules: { 'no-restricted-imports': ['error', { patterns }] },
    };
  }),
);

export default defineConfig(
  { ignores: ['dist', 'draincast-demo'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**/*.ts', 'scripts/**/*.ts'],
    ignores: ['src/**/assembly/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: {
        process: 'readonly',
        console: 'readonly',
        URL: 'readonly',
        performance: 'readonly',
        WebAssembly: 'readonly',
      },
    },
  },
  // The host assigns an assembly module's exported variables.
  { files: ['src/**/assembly/**'], rules: { 'prefer-const': 'off' } },
  importsPointDown,
  {
    files: ['src/report/{page,shared}/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^(?!\\.)|^(\\.\\./)+(${LAYERS.flat().join('|')})/`,
              message: 'This runs in a browser.',
            },
          ],
        },
      ],
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
          property,
          message: "Users' text must stay text.",
        })),
      ],
    },
  },
);
