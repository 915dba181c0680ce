#!/usr/bin/env node
/** The `panelscope` binary. */
import { setFlagsFromString } from 'node:v8';
import { run } from './program.ts';

// Left to grow, the young generation adds 30 MB over a long capture and gains next to no time.
setFlagsFromString('--semi-space-growth-factor=1');

process.exitCode = await run(process.argv.slice(2), process);
