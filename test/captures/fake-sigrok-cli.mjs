#!/usr/bin/env node
// Stands in for sigrok-cli with a 16-channel device whose sample n has the value n.
// FAKE_SAMPLES is how many it sends; FAKE_THEN is "hang", "ignore signals" or "fail".
import { Buffer } from 'node:buffer';
import { appendFileSync, copyFileSync, writeFileSync, writeSync } from 'node:fs';
import process from 'node:process';
import { setInterval } from 'node:timers';

const { FAKE_FOLDER, FAKE_SAMPLES, FAKE_THEN, FAKE_DEVICES = '1' } = process.env;
const args = process.argv.slice(2);
const valueOf = (flag) => args[args.indexOf(flag) + 1];
const channels = Array.from({ length: 16 }, (_, i) => `D${i}`).join(' ');
appendFileSync(`${FAKE_FOLDER}/calls`, `${JSON.stringify(args)}\n`);

if (args.includes('--scan')) {
  for (let i = 0; i < Number(FAKE_DEVICES); i++) {
    writeSync(1, `fake:conn=1.${i} - Fake \x1b[31mLA [S/N: 7] with 17 channels: ${channels} A0\n`);
  }
} else if (args.includes('--show')) {
  writeSync(1, '    samplerate - supported samplerates:\n      500 kHz\n      24 MHz (current)\n');
  writeSync(1, '    Supported triggers: 0 1 r \n');
} else if (args.includes('-o')) {
  copyFileSync(`${FAKE_FOLDER}/trial.sr`, valueOf('-o'));
} else {
  if (FAKE_THEN === 'ignore signals') process.on('SIGTERM', () => undefined);
  const length = Number(FAKE_SAMPLES ?? valueOf('--samples'));
  writeSync(1, 'META samplerate: 24000000\n');
  writeSync(1, Buffer.from(Uint16Array.from({ length }, (_, n) => n).buffer));
  writeFileSync(`${FAKE_FOLDER}/pid`, String(process.pid));
  if (FAKE_THEN === 'fail') {
    writeSync(2, 'sr: usb: transfer failed\n');
    process.exitCode = 1;
  } else if (FAKE_THEN) {
    setInterval(() => undefined, 1000);
  }
}
