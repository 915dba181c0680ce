/** Lists the analyzers that sigrok-cli finds. */
import {
  type Abilities,
  abilitiesOf,
  type Device,
  DRIVER_REMEDY,
  scanDevices,
} from '../../captures/sigrok/devices.ts';
import { SigrokCli } from '../../captures/sigrok/sigrok-cli.ts';
import type { Io } from '../io.ts';
import { TRIGGER_LETTERS } from '../options/recording-options.ts';
import { labelled, page, section } from '../reports/terminal/layout.ts';
import type { ExitCode } from '../subcommand.ts';
import { type Screen, screenOf } from '../terminal/screen.ts';
import { plain } from '../terminal/text.ts';
import { checkJson, type JsonFlag, showResult } from './show-result.ts';

interface DevicesFlags extends JsonFlag {
  readonly driver?: string;
  readonly sigrokCli?: string;
}

/** A DSLogic lists every tenth of a volt. */
const MOST_LISTED = 12;

type Listed = Device & Partial<Abilities>;

export async function listDevices(_: unknown, flags: DevicesFlags, io: Io): Promise<ExitCode> {
  const { driver, sigrokCli } = flags;
  await checkJson(flags, []);
  const sigrok = new SigrokCli(sigrokCli, io.env);
  let devices: Listed[] = await scanDevices(sigrok, driver);
  if (driver !== undefined && devices.length === 1) {
    devices = [{ ...devices[0], driver, ...(await abilitiesOf(sigrok, driver)) }];
  }
  const screen = screenOf(io.stdout, io);
  const blocks = devices.map((device) => describe(device, screen));
  const text = page(blocks.length > 0 ? blocks : [['No device was found.', DRIVER_REMEDY]]);
  await showResult(text, devices, flags, io);
  return 0;
}

function describe(
  { driver, description, channels, sampleRates = [], triggers = [], thresholds }: Listed,
  screen: Screen,
): string[] {
  const conditions = Object.entries(TRIGGER_LETTERS).filter(([, letter]) =>
    triggers.includes(letter),
  );
  const facts: [string, string][] = [
    ['Driver', driver],
    ['Channels', channels.join(' ')],
    ['Rates', sampleRates.join(', ')],
    ['Threshold', describeThresholds(thresholds ?? [])],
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

function describeThresholds(thresholds: NonNullable<Abilities['thresholds']>): string {
  const each = thresholds.map((levels) => `${[...new Set(levels)].join('-')} V`);
  return each.length > MOST_LISTED ? `${each[0]} to ${each[each.length - 1]}` : each.join(', ');
}
