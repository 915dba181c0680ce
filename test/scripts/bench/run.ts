/** `npm run bench -- [CASE…] [--against REVISION]`: prints the tables of docs/performance.md. */
import { execFileSync, spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { Argument, program } from 'commander';
import { MEMORY_CASES, SPEED_CASES, type SpeedCase } from './cases.ts';
import { FOLDER } from './inputs.ts';
import { type Command, measure, type Measured } from './measure.ts';
import { builtRevision, ROOT } from './revision.ts';

const CLI = join(ROOT, 'dist/main.js');
const FLOOR = join(import.meta.dirname, 'floor.js');
const SIGROK_INPUT = SPEED_CASES.field.input;

const GROUPS: Record<string, string[]> = {
  speed: ['help', ...Object.keys(SPEED_CASES), 'sigrok-cli'],
  memory: Object.keys(MEMORY_CASES),
};
const choices = Object.entries(GROUPS).flat(2);
const { against, rounds, inputsOnly } = program
  .name('npm run bench --')
  .addArgument(new Argument('[cases...]', 'default: all').choices(choices))
  .option('--against <revision>', 'also build and time this revision')
  .option('--rounds <count>', 'how often to time each case', Number)
  .option('--inputs-only', 'make the inputs, and measure nothing')
  .parse()
  .opts<{ against?: string; rounds?: number; inputsOnly?: true }>();
const chosen = (program.args.length > 0 ? program.args : Object.keys(GROUPS)).flatMap(
  (name) => GROUPS[name] ?? name,
);

function chosenOf<Case>(cases: Record<string, Case>): Case[] {
  return Object.entries(cases).flatMap(([name, one]) => (chosen.includes(name) ? [one] : []));
}

function analyze({ input, panel = 'a027dn02', flags = [] }: Omit<SpeedCase, 'title'>): string[] {
  const report = join(FOLDER, 'report.json');
  return ['analyze', join(FOLDER, input), '--panel', panel, '--json', report, ...flags];
}

function row(...cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

function head(...titles: string[]): void {
  console.log();
  row(...titles);
  row(...titles.map((_, at) => (at > 0 ? '--:' : '---')));
}

function figure(value: number | null | undefined, decimals = 2): string {
  return value?.toFixed(decimals) ?? '–';
}

/** @param floor the least that any program could do with the input, if that is known */
function timeCase(
  title: string,
  args: string[],
  floor: Command | null,
  usualRounds: number,
  compared = (own: Measured, least: Measured | null) =>
    `${figure(least && own.seconds / least.seconds)} ×`,
): void {
  const [least, own, other] = measure(
    [
      floor,
      { args: [CLI, ...args] },
      otherCli ? { args: [otherCli, ...args], mayFail: true } : null,
    ],
    rounds ?? usualRounds,
  );
  if (!own) return;
  const beside = [
    other?.seconds,
    other?.processorSeconds,
    other && own.processorSeconds / other.processorSeconds,
  ];
  row(
    title,
    ...[own.seconds, own.processorSeconds, least?.seconds].map((value) => figure(value)),
    compared(own, least),
    figure(own.peakMB, 0),
    ...(otherCli ? beside.map((value) => figure(value)) : []),
  );
}

function timeAnalysis({ title, rounds = 3, ...analysis }: SpeedCase): void {
  const path = join(FOLDER, analysis.input);
  if (!/\.(vcd|csv)$/.test(path)) {
    timeCase(title, analyze(analysis), { args: [FLOOR, path] }, rounds);
    return;
  }
  const megabytes = statSync(path).size / 1e6;
  const speed = ({ seconds }: Measured): string => `${figure(megabytes / seconds, 0)} MB/s`;
  timeCase(`${title}, ${figure(megabytes, 0)} MB`, analyze(analysis), null, rounds, speed);
}

function sigrokComparison(): string {
  if (spawnSync('sigrok-cli', ['--version']).error)
    return 'sigrok-cli is not installed, so it was not timed.';
  const lanes = [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => `d${bit}=D${bit}`).join(':');
  const start = performance.now();
  // Its exit status says nothing: version 0.7.2 can abort while shutting down, with the work done.
  const { stdout } = spawnSync(
    'sigrok-cli',
    ['-i', join(FOLDER, SIGROK_INPUT), '-P', `parallel:clk=DCLK:${lanes}`],
    { maxBuffer: 1 << 28 },
  );
  const seconds = (performance.now() - start) / 1000;
  const words = stdout.toString().split('\n').length;
  if (words < 1716 * 262) throw new Error(`sigrok-cli decoded only ${words} words`);
  return `sigrok-cli's parallel decoder, scaled up from one field to the main case: ${figure((seconds * 27e6) / words, 0)} s.`;
}

const [speedCases, memoryCases] = [chosenOf(SPEED_CASES), chosenOf(MEMORY_CASES)];
const inputs = [
  ...speedCases.map(({ input }) => input),
  ...memoryCases.flatMap(({ inputs }) => inputs),
  ...(chosen.includes('sigrok-cli') ? [SIGROK_INPUT] : []),
];
const maker = join(import.meta.dirname, 'inputs.ts');
execFileSync(process.execPath, [...process.execArgv, maker, ...inputs], { stdio: 'inherit' });
const otherCli = against && builtRevision(against);
if (inputsOnly) process.exit();

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`);
if (speedCases.length > 0 || chosen.includes('help')) {
  const beside = against ? [`${against}: wall s`, 'Its processor s', 'Share of that'] : [];
  head('Case', 'Wall s', 'Processor s', 'Floor s', 'Against the floor', 'Peak MB', ...beside);
}
if (chosen.includes('help')) timeCase('`--help`', ['--help'], { args: ['-e', ''] }, 9);
speedCases.forEach(timeAnalysis);
if (chosen.includes('sigrok-cli')) console.log(`\n${sigrokComparison()}`);

if (memoryCases.length > 0) head('Case', 'Peak MB', 'At ten times the length');
for (const { title, inputs, panel } of memoryCases) {
  const commands = inputs.map((input) => ({ args: [CLI, ...analyze({ input, panel })] }));
  row(title, ...measure(commands, 1).map((run) => figure(run?.peakMB, 0)));
}
