/** Times whole processes, start-up included. */
import { spawnSync } from 'node:child_process';

const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error("usage",JSON.stringify(process.resourceUsage())))';

export interface Measured {
  readonly seconds: number;
  /** User and system time, on all cores. */
  readonly processorSeconds: number;
  readonly peakMB: number;
}

/** Node's arguments. With `mayFail` it is another revision, which may lack a flag or a format. */
export interface Command {
  readonly args: readonly string[];
  readonly mayFail?: boolean;
}

function runOnce({ args, mayFail }: Command): Measured | null {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['--import', REPORT_USAGE, ...args], {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  const seconds = (performance.now() - start) / 1000;
  const usage = [...stderr.matchAll(/usage (\{.*)/g)].at(-1);
  if (!usage || (status !== 0 && status !== 1)) {
    if (mayFail) return null;
    throw new Error(`${args.join(' ')} ended with ${status}: ${stderr}`);
  }
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(usage[1]) as NodeJS.ResourceUsage;
  return { seconds, processorSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMB: maxRSS / 1024 };
}

/** The commands take turns, so that a slow minute on the machine slows them all. Gives medians. */
export function measure(
  commands: readonly (Command | null)[],
  rounds: number,
): (Measured | null)[] {
  const runs = commands.map((): Measured[] => []);
  for (let round = 0; round < rounds; round++) {
    commands.forEach((command, at) => {
      const run = command && runs[at].length === round && runOnce(command);
      if (run) runs[at].push(run);
    });
  }
  return runs.map((own) => {
    const median = (figure: keyof Measured): number =>
      own.map((run) => run[figure]).sort((a, b) => a - b)[rounds >> 1];
    if (own.length < rounds) return null;
    return {
      seconds: median('seconds'),
      processorSeconds: median('processorSeconds'),
      peakMB: median('peakMB'),
    };
  });
}
