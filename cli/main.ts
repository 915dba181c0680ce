#!/usr/bin/env node
/** The `panelscope` binary. */
import { run } from './program.ts';

process.exitCode = await run(process.argv.slice(2), process);
