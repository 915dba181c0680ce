/** From a YAML file to a panel, or to an error that says where each fault is. */
import { basename, parse } from 'node:path';
import type { z } from 'zod';
import { InputError } from '../../../captures/input-error.ts';
import { BUILT_IN_FOLDER } from '../built-ins.ts';
import type { Panel } from '../panel.ts';
import { buildPanel } from './build-panel.ts';
import { faultsIn } from './faults.ts';
import {
  type Cite,
  type Layer,
  mergeLayers,
  originOf,
  placeIn,
  readLayers,
  SEE_FORMAT,
} from './layers.ts';
import type { Fault } from './references.ts';
import { profileSchema } from './schema.ts';

const FAULTS_SHOWN = 10;

export async function readProfile(file: string): Promise<Panel> {
  const layers = await readLayers(file);
  const parsed = profileSchema.safeParse(mergeLayers(layers), { reportInput: true });
  if (!parsed.success) throw errorFor(layers, parsed.error.issues.flatMap(faultsOfIssue));
  const faults = [...faultsIn(parsed.data)];
  if (faults.length > 0) throw errorFor(layers, faults);
  return buildPanel(parse(file).name, parsed.data, citing(layers));
}

/**
 * An entry cites the datasheet of the profile that wrote it, or else of the nearest that extends
 * that one. So a value that a user overrides is never put down to the maker's datasheet.
 */
function citing(layers: readonly Layer[]): Cite {
  return (path, section) => {
    const origin = originOf(layers, path);
    const datasheet = layers
      .slice(0, layers.indexOf(origin) + 1)
      .map(({ data }) => data.datasheet)
      .findLast((name) => typeof name === 'string');
    if (datasheet === undefined) return basename(origin.file);
    return section === undefined ? datasheet : `${datasheet} §${section}`;
  };
}

function faultsOfIssue(issue: z.core.$ZodIssue): Fault[] {
  const { path } = issue;
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({ path: [...path, key], problem: 'unknown key' }));
  }
  if (issue.input === undefined) return [{ path, problem: 'missing' }];
  return [{ path, problem: expectationOf(issue) }];
}

function expectationOf(issue: z.core.$ZodIssue): string {
  if (issue.code === 'invalid_key') return expectationOf(issue.issues[0]);
  if (issue.code === 'invalid_union' && issue.message === 'Invalid input') {
    return issue.errors.flat().slice(0, 1).map(expectationOf).join();
  }
  return issue.message.replace(/^(Invalid \w+|Too \w+): /, '');
}

function errorFor(layers: readonly Layer[], found: readonly Fault[]): InputError {
  // A clash shows at both ends, and only the user's can be changed.
  const own = found.filter(({ path }) => !originOf(layers, path).file.startsWith(BUILT_IN_FOLDER));
  const faults = own.length > 0 ? own : found;
  const lines = faults
    .slice(0, FAULTS_SHOWN)
    .map(
      ({ path, problem }) =>
        `${placeIn(originOf(layers, path), path)}: ${path.join(' > ')}: ${problem}.`,
    );
  if (faults.length > FAULTS_SHOWN)
    lines.push(`There are ${faults.length - FAULTS_SHOWN} more faults.`);
  return new InputError(lines.join('\n'), SEE_FORMAT);
}
