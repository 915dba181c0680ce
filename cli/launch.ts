#!/usr/bin/env node
/** The `panelscope` binary. */
import { setFlagsFromString } from 'node:v8';
import { loadBundle } from './bundle.ts';

/**
 * Node 20 has no compiler between its quickest and its costliest, which left to itself takes a
 * quarter of an analysis. These flags keep it to small, hot functions; later versions lack some.
 */
const NODE_20_FLAGS = [
  '--interrupt-budget=300000',
  '--max-inlined-bytecode-size=100',
  '--max-inlined-bytecode-size-cumulative=150',
  '--wasm-tiering-budget=100000',
];

const { program } = loadBundle(new URL('.', import.meta.url));
// Only now, since bytecode is refused under other flags than it was made with.
if (process.versions.node.startsWith('20.')) setFlagsFromString(NODE_20_FLAGS.join(' '));
await program.main();
