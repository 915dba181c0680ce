/** Lists the analyzers that sigrok-cli finds. */
import {
  type Abilities,
  abilitiesOf,
  type Device,
  DRIVER_REMEDY,
  scanDevices,
} from '../../captures/sigrok/devices.ts';
import { SigrokCli } from '../../captures/sigrok/sigrok-cli.ts';
import { checkDestinations } from '../files/destinations.ts';
import { print, STANDARD_STREAM, writeOutput } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { TRIGGER_LETTERS } from '../options/recording-options.ts';
import { labelled, page, section } from '../reports/terminal/layout.ts';
import type { ExitCode } from '../subcommand.ts';
import { type Screen, screenOf } from '../terminal/screen.ts';
import { plain, toJson } from '../terminal/text.ts';

interface DevicesFlags {
  readonly driver?: string;
  readonly sigrokCli?: string;
  readonly json?: string;
}

type Listed = Device & Partial<Abilities>;

export async function listDevices(
  { driver, sigrokCli, json }: DevicesFlags,
  io: Io,
): Promise<ExitCode> {
  if (json !== undefined) checkDestinations([{ flag: '--json', path: json }], []);
  const sigrok = new SigrokCli(sigrokCli, io.env);
  let devices: Listed[] = await scanDevices(sigrok, driver);
  if (driver !== undefined && devices.length === 1) {
    devices = [{ ...devices[0], driver, ...(await abilitiesOf(sigrok, driver)) }];
  }
  if (json !== undefined) await writeOutput(json, toJson(devices), io);
  if (json === STANDARD_STREAM) return 0;
  const screen = screenOf(io.stdout, io);
  const blocks = devices.map((device) => describe(device, screen));
  await print(
    io.stdout,
    page(blocks.length > 0 ? blocks : [['No device was found.', DRIVER_REMEDY]]),
  );
  return 0;
}

function describe(
  { driver, description, channels, sampleRates = [], triggers = [] }: Listed,
  screen: Screen,
): string[] {
  const conditions = Object.entries(TRIGGER_LETTERS).filter(([, letter]) =>
    triggers.includes(letter),
  );
  const facts: [string, string][] = [
    ['Driver', driver],
    ['Channels', channels.join(' ')],
    ['Rates', sampleRates.join(', ')],
    ['Triggers', conditions.map(([word]) => word).join(', ')],
  ];
  return section(
    plain(description),
    labelled(
      facts.filter(([, text]) => text !== ''),
      screen,
    ),
    screen,
  );
}
