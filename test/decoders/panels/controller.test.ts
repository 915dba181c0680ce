import { describe, expect, it } from 'vitest';
import { applyCommands } from '../../../decoders/control/dcs/apply-commands.ts';
import { stateAt } from '../../../decoders/model/timeline.ts';
import { ANY_VIDEO, limitsFor } from '../../../decoders/panels/limits.ts';
import { loadPanel } from '../../../decoders/panels/load.ts';
import { settingOf, writesFor, writesInWords } from '../../../decoders/panels/settings.ts';
import { scratchFolder } from '../../environment.ts';
import { saveProfile } from './profiles.ts';

const folder = scratchFolder();
const extending = (body: string) => loadPanel(saveProfile(folder, `extends: dcs\n${body}`));

const panel = await extending(`
controller: { banks: { TWO: { PAGE: 2 } } }
commands:
  COLMOD: { survivesReset: true }
  SELECT: { opcode: 0xFF, default: [0x77, 0x00], fields: { PAGE: { byte: 2, bits: 1-0 } } }
  GAMMA: { opcode: 0xB0, parameters: 2 }
  ORDER:
    opcode: 0xB0
    bank: TWO
    default: [0xC0, 0x01, 0x00]
    fields: { XBGR: { bits: 3 }, LINES: { byte: 2-3, bits: 8-0, scale: 2, text: '{} lines' } }
limits:
  three: { bus: 3-line, rows: { spi.scl_period: { min: 100 } } }
settings:
  bgr: { dcs: { flippedBy: [BGR, XBGR] } }
`);

function after(...commands: number[][]) {
  const steps = commands.map(
    ([opcode, ...parameters]) => ({ kind: 'command', opcode, parameters }) as const,
  );
  const applied = applyCommands(panel, steps);
  return {
    listed: applied.commands.transactions.map(({ command }) => command),
    state: stateAt(applied.timeline, Infinity),
  };
}

describe('a controller’s profile', () => {
  it('reads one opcode by the bank that is selected, and its fields across bytes', () => {
    const { listed } = after([0xb0, 1, 2], [0xff, 0x77, 2], [0xb0, 0xc0, 0x01, 0x20]);
    expect(listed.map(({ register }) => register)).toEqual(['GAMMA', 'SELECT', 'ORDER']);
    expect(listed[2]).toMatchObject({
      changed: ['LINES'],
      fields: { LINES: { value: 0x120, meaning: '576 lines' } },
    });
  });

  it('keeps the fields whose bytes never come, and those that survive a reset', () => {
    expect(after([0xff, 0x77, 2], [0xb0, 0xc8]).state.fields).toMatchObject({
      XBGR: { value: 1 },
      LINES: { value: 256 },
    });
    expect(after([0x3a, 0x55], [0x36, 0x08], [0x01]).state.fields).toMatchObject({
      DBI: { value: 5 },
      BGR: { value: 0 },
    });
  });

  it('XORs fields into a setting', () => {
    const bgr = (...commands: number[][]) =>
      settingOf(panel, 'bgr', after(...commands).state, ANY_VIDEO)?.value;
    expect([bgr([0x36, 0x08]), bgr([0x36, 0x08], [0xff, 0x77, 2], [0xb0, 0xc8])]).toEqual([
      true,
      false,
    ]);
  });

  it('names the commands that give a setting, after the one that selects their bank', () => {
    const banked = {
      ...panel,
      settings: { bgr: panel.settings.bgr?.map((rule) => ({ ...rule, plus: rule.plus.slice(1) })) },
    };
    const writes = writesFor(
      { bgr: true },
      { panel: banked, state: after().state, context: ANY_VIDEO },
    );
    expect(writesInWords(writes ?? [])).toBe('SELECT (FF 77 02), then ORDER (B0 C8 01 00)');
  });

  it('has limits for one bus only', () => {
    const rows = (['3-line', '4-line'] as const).map(
      (bus) => limitsFor(panel, 'spi.scl_period', { ...ANY_VIDEO, bus }).length,
    );
    expect(rows).toEqual([1, 0]);
  });

  it.each([
    ['commands: { A: { opcode: 0x2A } }', 'it has the opcode of CASET'],
    ['commands: { A: { opcode: 0xB0, bank: X } }', 'banks has no X'],
    ['commands: { A: { opcode: 0xB0, fields: { MX: {} } } }', 'MADCTL has a field of that name'],
    [
      'commands: { A: { opcode: 0xB0, parameters: 1, fields: { F: { byte: 2 } } } }',
      'only 1 parameters',
    ],
    ['commands: { A: { opcode: 0xB0, fields: { F: { bits: 8-0 } } } }', 'do not fit its bytes'],
    ['commands: { A: { opcode: 0xB0, fields: { F: { byte: 1-2 }, G: { byte: 2 } } } }', 'overlaps'],
    ['commands: { A: { opcode: 0xB0, sets: { DISON: 2 } } }', 'does not fit'],
    ['waits: { w: { after: WAKE, ms: 5 } }', 'there is no command WAKE'],
    ['settings: { bgr: { dcs: { flippedBy: [DBI] } } }', 'no one-bit field DBI'],
    ['controller: { memory: { width: 99999, height: 1 } }', '2048'],
  ])('is refused for %s', async (body, problem) => {
    await expect(extending(body)).rejects.toThrow(problem);
  });
});
