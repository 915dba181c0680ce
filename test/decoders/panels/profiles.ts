/** Profiles and register states for tests. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RegisterHistory } from '../../../decoders/control/register-history.ts';
import type { RegisterState } from '../../../decoders/model/timeline.ts';
import type { Panel } from '../../../decoders/panels/panel.ts';

export const FIXTURE = fileURLToPath(new URL('../../fixtures/profile-v1.yaml', import.meta.url));

/** Saves `body` under the version line, so that its first line is line 2. */
export function saveProfile(folder: string, body: string, name = 'mine.yaml'): string {
  const path = join(folder, name);
  writeFileSync(path, `formatVersion: 1\n${body}`);
  return path;
}

export function stateAfter(panel: Panel, ...words: number[]): RegisterState {
  return new RegisterHistory(panel, words).latest;
}
