/** The command line straight from its sources: `npx tsx cli/main.ts`. */
import { main } from './program.ts';

await main();
