/** Times whole processes, start-up included. */
import { spawnSync } from 'node:child_process';

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

function timeOnce(args: string[]): { seconds: number; stderr: string } {
  const start = performance.now();
  const { status, stderr, error } = spawnSync(process.execPath, args, {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  if (error) throw error;
  if (status !== 0 && status !== 1)
    throw new Error(`${args.join(' ')} ended with ${status}: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, stderr };
}

export interface Measured {
  readonly seconds: number;
  readonly peakMB: number;
}

/**
 * Runs each command once for its peak memory, which also warms the file cache, and then takes
 * turns among them, so that a slow minute on the machine slows them all. Times are medians.
 */
export function measureNode(commands: string[][], rounds: number): Measured[] {
  const peaks = commands.map((args) => {
    const { stderr } = timeOnce(['--import', REPORT_PEAK, ...args]);
    return Math.max(...[...stderr.matchAll(/peak (\d+)/g)].map(([, kB]) => Number(kB))) / 1024;
  });
  const times = commands.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    commands.forEach((args, i) => times[i].push(timeOnce(args).seconds));
  }
  return times.map((own, i) => ({
    seconds: own.sort((a, b) => a - b)[rounds >> 1],
    peakMB: peaks[i],
  }));
}
