/** Imports run one way. Type-only and dynamic imports count like any other. */

/** Each may import only from those after it. A pattern matches the start of a path. */
const LAYERS = [
  'test/',
  'cli/',
  'decoders/explorer/',
  'decoders/[^/]+$',
  'decoders/evidence/',
  'decoders/checks/',
  'decoders/raster/',
  'decoders/frames/',
  'decoders/memory/',
  'decoders/modes/',
  'decoders/pictures/',
  'decoders/hosts/',
  'decoders/control/',
  'decoders/signals/',
  'decoders/buses/',
  'decoders/report/',
  'decoders/options/',
  'decoders/panels/',
  'decoders/measure/',
  'decoders/model/',
  'captures/',
];

const anyOf = (layers) => `^(${layers.join('|')})`;

export default {
  forbidden: [
    ...LAYERS.slice(1).map((layer, index) => ({
      name: 'upward-import',
      from: { path: anyOf([layer]) },
      to: { path: anyOf(LAYERS.slice(0, index + 1)) },
    })),
    { name: 'in-no-layer', from: {}, to: { path: '^decoders/', pathNot: anyOf(LAYERS) } },
    { name: 'cycle', from: {}, to: { circular: true } },
  ].map((rule) => ({ ...rule, severity: 'error' })),
  options: { includeOnly: '^(captures|decoders|cli|test)/', tsPreCompilationDeps: true },
};
