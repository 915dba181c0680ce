import { expect, test } from 'vitest';
import conventions from '../../../decoders/panels/built-in/shared/conventions.json' with { type: 'json' };
import { builtInPanels, loadPanel } from '../../../decoders/panels/load.ts';
import { defaultState } from '../../../decoders/panels/register-state.ts';
import { settingOf } from '../../../decoders/panels/settings.ts';

test('a bus with no profile takes its dot order and its mode ids from the profiles', async () => {
  const panel = await loadPanel('a027dn02');
  const video = { mode: 'ups051', standard: null };
  expect(settingOf(panel, 'dotOrder', defaultState(panel), video)?.value).toEqual(
    conventions.dotOrder,
  );

  const modes = (await builtInPanels()).flatMap((each) => each.modes);
  const named = { ...conventions.parallelModes, embedded: conventions.embeddedMode };
  for (const [framing, id] of Object.entries(named))
    expect(modes.find((mode) => mode.id === id)?.framing).toContain(framing);
});
