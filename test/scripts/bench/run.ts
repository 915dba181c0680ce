/** `npm run bench`: prints the table of docs/performance.md. `-- --quick` leaves out the long runs. */
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { FOLDER, input, type InputName } from './inputs.ts';
import { type Measured, measureNode } from './measure.ts';

const CLI = join(import.meta.dirname, '../../../dist/main.js');
const FLOOR = join(import.meta.dirname, 'floor.js');
const FRAMES = ['--frames', join(FOLDER, 'frames')];
const HTML = ['--html', join(FOLDER, 'report.html')];
const isQuick = process.argv.includes('--quick');

function analyze(name: InputName, more: string[] = [], panel = 'a027dn02'): string[] {
  return [
    CLI,
    'analyze',
    input(name),
    '--panel',
    panel,
    '--json',
    join(FOLDER, 'report.json'),
    ...more,
  ];
}

function floor(name: InputName): string[] {
  return [FLOOR, input(name)];
}

function row(title: string, { seconds, peakMB }: Partial<Measured>, comparison: string): void {
  console.log(
    `| ${title} | ${seconds?.toFixed(2)} | ${comparison} | ${peakMB?.toFixed(0) ?? ''} |`,
  );
}

const times = (a: { seconds: number }, b: Measured): string =>
  `${(a.seconds / b.seconds).toFixed(2)} ×`;

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}\n`);
console.log('| Case | Seconds | Compared | Peak MB |\n| --- | --: | --- | --: |');

const [bare, help] = measureNode(
  [
    ['-e', ''],
    [CLI, '--help'],
  ],
  15,
);
row('`--help`', help, `${((help.seconds - bare.seconds) * 1000).toFixed(0)} ms over bare Node`);

const [inflate, healthy, violating, frames, html] = measureNode(
  [
    floor('second.sr'),
    analyze('second.sr'),
    analyze('violations.sr'),
    analyze('second.sr', FRAMES),
    analyze('second.sr', [...FRAMES, ...HTML]),
  ],
  9,
);
row('The floor: inflating 1 s of UPS051', inflate, '');
row('**Analyzing it**', healthy, `${times(healthy, inflate)} the floor`);
row('with a violation on every edge', violating, `${times(violating, healthy)} the healthy one`);
row('with `--frames`', frames, `${times(frames, healthy)} without`);
row('with `--frames` and `--html`', html, `${times(html, healthy)} without`);

if (!isQuick) {
  const [long, longHtml] = measureNode(
    [analyze('ten-seconds.sr'), analyze('ten-seconds.sr', [...FRAMES, ...HTML])],
    3,
  );
  row('10 s of UPS051', long, `${times(long, healthy)} 1 s`);
  row('with `--frames` and `--html`', longHtml, `${times(longHtml, html)} 1 s`);
}

for (const [title, name, panel] of [
  ['0.5 s of 24-bit RGB', 'rgb24.sr', 'a090vw01'],
  ['1 s of UPS051 at 24 MS/s, folded', 'slow-second.sr', 'a027dn02'],
  ['1 s of BT.656', 'bt656.sr', 'a027dn02'],
  ['1 s of UPS051 as .dsl', 'second.dsl', 'a027dn02'],
] as const) {
  const [own, measured] = measureNode([floor(name), analyze(name, [], panel)], 3);
  row(title, measured, `${times(measured, own)} its floor`);
}

for (const [title, name] of [
  ['10 s of DCS pixels on 40 MHz SPI', 'spi-ten-seconds.sr'],
  ['A million small DCS commands', 'million-commands.sr'],
] as const) {
  if (isQuick) continue;
  const [own, measured] = measureNode([floor(name), analyze(name, [], 'st7789v')], 3);
  row(title, measured, `${times(measured, own)} its floor`);
}

for (const [title, name] of [
  ['VCD', 'quarter.vcd'],
  ['CSV', 'eighth.csv'],
] as const) {
  const [measured] = measureNode([analyze(name)], 3);
  const megabytes = statSync(input(name)).size / 1e6;
  row(
    `${megabytes.toFixed(0)} MB of ${title}`,
    measured,
    `${(megabytes / measured.seconds).toFixed(0)} MB/s`,
  );
}

if (!isQuick && !spawnSync('sigrok-cli', ['--version']).error) {
  const lanes = [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => `d${bit}=D${bit}`).join(':');
  const start = performance.now();
  // Its exit status says nothing: version 0.7.2 can abort while shutting down, with the work done.
  const { stdout } = spawnSync(
    'sigrok-cli',
    ['-i', input('field.sr'), '-P', `parallel:clk=DCLK:${lanes}`],
    { maxBuffer: 1 << 28 },
  );
  const seconds = (performance.now() - start) / 1000;
  const words = stdout.toString().split('\n').length;
  if (words < 1716 * 262) throw new Error(`sigrok-cli decoded only ${words} words`);
  const scaled = { seconds: (seconds * 27e6) / words };
  row(
    "sigrok-cli's parallel decoder, scaled up from one field",
    scaled,
    `${(scaled.seconds / healthy.seconds).toFixed(0)} × panelscope`,
  );
} else if (!isQuick) {
  console.log('\nsigrok-cli is not installed, so it was not timed.');
}
