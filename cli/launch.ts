#!/usr/bin/env node
/** The `panelscope` binary. */
import { loadBundle } from './bundle.ts';

await loadBundle(new URL('.', import.meta.url)).program.main();
