#!/usr/bin/env node
// Stands in for sigrok-cli with the drivers below, each as libsigrok's source of 2025 has it.
// Sample n has the value n. Every call is logged in FAKE_FOLDER.
//   FAKE_DEVICES  how many a scan finds
//   FAKE_AWAY     for how many calls after the scan the device is off the bus
//   FAKE_SAMPLES  how many samples the recording sends, whatever was asked for
//   FAKE_THEN     what it does after them: "hang", "ignore signals" or "fail"
import { Buffer } from 'node:buffer';
import { appendFileSync, createWriteStream, readFileSync, writeFileSync, writeSync } from 'node:fs';
import process from 'node:process';
import { setInterval } from 'node:timers';

const sixteen = (prefix) => Array.from({ length: 16 }, (_, i) => `${prefix}${i}`);
const volts = (...list) => list.map((v) => `${v.toFixed(1)}-${v.toFixed(1)}`);

const DRIVERS = {
  fx2lafw: {
    logic: sixteen('D'),
    others: ['A0'],
    megahertz: [0.02, 0.5, 1, 12, 16, 24, 48],
    unitSize: (channels) => (channels.some((name) => /^(D([89]|1\d)|A0)$/.test(name)) ? 2 : 1),
    isTooFast: (hz, unitSize) => unitSize === 2 && hz > 12e6,
    frame: 'at the trigger',
  },
  'kingst-la2016': {
    logic: sixteen('CH'),
    others: ['PWM1', 'PWM2'],
    megahertz: [0.02, 1, 10, 20, 50, 100, 200],
    trueRate: (hz) => 200e6 / Math.floor(200e6 / hz),
    thresholds: volts(0.4, 0.6, 0.9, 1.2, 1.4, 2, 2.5, 4),
    frame: 'at the start',
    surplus: 5000,
  },
  'dreamsourcelab-dslogic': {
    logic: sixteen(''),
    megahertz: [0.01, 1, 25, 50, 100, 200, 400],
    thresholds: volts(...Array.from({ length: 51 }, (_, i) => i / 10)),
    options: ['external_clock', 'clock_edge'],
    sendsMetadata: true,
  },
  'saleae-logic16': {
    logic: sixteen(''),
    megahertz: [0.5, 16, 25, 50, 100],
    thresholds: ['0.7-1.4', '1.4-3.6'],
  },
  'saleae-logic-pro': { logic: sixteen(''), megahertz: [1, 2, 2.5, 10, 25, 50], isEndless: true },
};

const { FAKE_FOLDER, FAKE_SAMPLES, FAKE_THEN, FAKE_DEVICES = '1', FAKE_AWAY = '0' } = process.env;
const args = process.argv.slice(2);
const valuesOf = (flag) => args.filter((_, i) => args[i - 1] === flag);
const [name] = (valuesOf('-d')[0] ?? 'fx2lafw').split(':');
const driver = { others: [], options: [], unitSize: () => 2, ...DRIVERS[name] };
appendFileSync(`${FAKE_FOLDER}/calls`, `${args.join(' ')}\n`);
const calls = readFileSync(`${FAKE_FOLDER}/calls`, 'utf8').trim().split('\n');

function fail(message) {
  writeSync(2, `${message}\n`);
  process.exit(1);
}

function scan() {
  const channels = [...driver.logic, ...driver.others];
  for (let i = 0; i < Number(FAKE_DEVICES); i++) {
    const description = `Fake \x1b[31mLA [S/N: 7] with ${channels.length} channels`;
    writeSync(1, `${name}:conn=1.${i} - ${description}: ${channels.join(' ')}\n`);
  }
}

function show() {
  const lines = [
    'continuous: on, off',
    'samplerate - supported samplerates:',
    ...driver.megahertz.map((mhz) => (mhz < 1 ? `  ${mhz * 1000} kHz` : `  ${mhz} MHz`)),
    ...(driver.thresholds ? [`voltage_threshold: ${driver.thresholds.join(', ')} (current)`] : []),
    ...(driver.isEndless ? [] : ['limit_samples: 0 (current)', 'Supported triggers: 0 1 r f ']),
  ];
  writeSync(1, lines.map((line) => `    ${line}\n`).join(''));
}

/** Refuses what the driver would. */
function configure() {
  const config = Object.fromEntries(valuesOf('-c').map((option) => option.split('=')));
  const hz = Number(config.samplerate ?? driver.megahertz[0] * 1e6);
  const isSet = {
    samplerate: driver.trueRate || driver.megahertz.includes(hz / 1e6),
    captureratio: !driver.isEndless,
    voltage_threshold: driver.thresholds?.some(
      (pair) => pair.split('-').map(Number).join('-') === config.voltage_threshold,
    ),
  };
  const refused = Object.keys(config).find((key) => !isSet[key] && !driver.options.includes(key));
  if (refused) fail(`Failed to set device option '${refused}': invalid argument.`);
  if (driver.isEndless && args.includes('--samples')) fail('Failed to configure sample limit.');
  const channels = valuesOf('-C')[0].split(',');
  const unitSize = driver.unitSize(channels);
  if (driver.isTooFast?.(hz, unitSize))
    fail(`sr: ${name}: Unable to sample at ${hz}Hz when collecting 16-bit samples.`);
  writeFileSync(`${FAKE_FOLDER}/rate`, String(driver.trueRate?.(hz) ?? hz));
  return { hz, channels, unitSize, preTriggerShare: Number(config.captureratio ?? 0) / 100 };
}

/** Its samples have the device's full width, whatever the driver sent. */
async function writeSession({ hz, channels }) {
  const { ZipFile } = await import('yazl');
  const probes = driver.logic.flatMap((channel, i) =>
    channels.includes(channel) ? [`probe${i + 1}=${channel}\n`] : [],
  );
  const zip = new ZipFile();
  const metadata = `[device 1]\nsamplerate=${hz} Hz\n${probes.join('')}unitsize=2\n`;
  zip.addBuffer(Buffer.from(metadata), 'metadata');
  zip.end();
  zip.outputStream.pipe(createWriteStream(valuesOf('-o')[0]));
}

function send(from, to, unitSize) {
  const Samples = unitSize === 1 ? Uint8Array : Uint16Array;
  writeSync(1, Buffer.from(Samples.from({ length: to - from }, (_, n) => from + n).buffer));
}

function stream({ unitSize }) {
  let sent = 0;
  setInterval(() => send(sent, (sent += 4096), unitSize), 5);
  process.stdin.on('data', () => process.exit(0)).on('end', () => process.exit(0));
}

function record({ hz, unitSize, preTriggerShare }) {
  // The binary trial follows the session trial.
  const isTrial = calls.at(-2)?.includes(' -o ');
  const [count, then] = isTrial ? [] : [FAKE_SAMPLES, FAKE_THEN];
  const asked = Number(valuesOf('--samples')[0]);
  const length = Number(count ?? asked + (driver.surplus ?? 0));
  const isLate = driver.frame === 'at the trigger' && args.includes('-t');
  const ahead = isLate ? Math.min(length, Math.floor(asked * preTriggerShare)) : 0;
  if (then === 'ignore signals') process.on('SIGTERM', () => undefined);
  if (driver.sendsMetadata) writeSync(1, `META samplerate: ${hz}\n`);
  send(0, ahead, unitSize);
  if (driver.frame) writeSync(1, 'FRAME-BEGIN\n');
  send(ahead, length, unitSize);
  if (driver.frame && length >= asked) writeSync(1, 'FRAME-END\n');
  if (driver.frame === 'at the trigger' && !isLate && length >= asked)
    writeSync(1, 'FRAME-BEGIN\n');
  if (!isTrial) writeFileSync(`${FAKE_FOLDER}/pid`, String(process.pid));
  if (then === 'fail') fail('sr: usb: transfer failed');
  if (then) setInterval(() => undefined, 1000);
}

if (args.includes('--scan')) scan();
else if (calls.length <= 1 + Number(FAKE_AWAY)) fail('No devices found.');
else if (args.includes('--show')) show();
else if (args.includes('-o')) await writeSession(configure());
else if (args.includes('--continuous')) stream(configure());
else record(configure());
