/** Words an analysis for the page, in the report's own words. */
import { isUndersampled } from '../../../decoders/buses/pixel/wire-format.ts';
import type { Explorer } from '../../../decoders/explorer/explorer.ts';
import { registersAt } from '../../../decoders/explorer/registers-at.ts';
import { significantSegments } from '../../../decoders/raster/video-measurements.ts';
import { bySeverity, mainOf } from '../../../decoders/report/ranking.ts';
import type { Check, FieldValue, Place } from '../../../decoders/report/report.ts';
import {
  citationOf,
  describePlace,
  detailsOf,
  explainedCauses,
  marginOf,
  measuredOf,
  nameOf,
  statusWord,
} from '../../reports/wording/checks.ts';
import { actionOf, bytesOf, contentOf, remarksOf, wordOf } from '../../reports/wording/commands.ts';
import { describeFold, factsOf, notesOf, provenanceOf } from '../../reports/wording/facts.ts';
import { standardsOf } from '../../reports/wording/host.ts';
import { plain } from '../../terminal/text.ts';
import {
  type Labelled,
  type ListedCommand,
  type ListedField,
  type ListedFinding,
  type ListedFrame,
  type ListedPlace,
  type ListedRegister,
  MOST_COLUMNS,
  type Scene,
} from '../protocol.ts';
import { unlistedRuns } from './decoded.ts';
import { rowsOf } from './rows.ts';

const MOST_BYTES = 32;
const BASIS = { seen: 'seen', supplied: 'from --init', default: 'assumed' };
const TICK_NAMES = {
  sampled: 'sample',
  'unknown-rate': 'sample',
  'per-clock': 'row',
  exact: 'step',
};
/** Where no clock was found: enough samples to show a few edges around a place. */
const USUAL_CLOCK_TICKS = 8;

export function sceneOf(explorer: Explorer): Scene {
  const { report, channels, setup, measured } = explorer;
  const { span, gaps } = channels;
  const { kind, tickNs } = setup.capture.timeBase;
  const scene: Scene = {
    name: report.capture.name,
    verdict: report.verdict,
    summary: report.summary,
    against:
      (report.panel ?? report.host) ? `against ${standardsOf(report)}` : 'with no panel profile',
    facts: [
      ...factsOf(report),
      ...provenanceOf(report).filter(([label]) => label.startsWith('Map')),
    ],
    notes: notesOf(report),
    assumptions: report.assumptions,
    tickNs,
    tickName: kind === 'exact' && tickNs !== null ? null : TICK_NAMES[kind],
    span,
    gaps,
    ...paceOf(explorer),
    isClockAliased:
      'dclk' in setup.signals.wiring &&
      significantSegments(measured.video).some(
        ({ format }) => format.recovery ?? isUndersampled(format, setup.capture.timeBase),
      ),
    view: setup.options.view ?? 'wire',
    frames: framesOf(explorer),
    findings: findingsOf(explorer),
    commands: commandsOf(explorer),
    commandsLeftOut: report.commandsLeftOut ?? 0,
    unlisted: unlistedRuns(explorer, {
      ...span,
      columnTicks: (span.endTick - span.tick) / MOST_COLUMNS,
    }),
    hasRegisters: listedRegisters(explorer, Infinity).length > 0,
    rows: rowsOf(explorer),
  };
  return allPlain(scene);
}

/** Marks that reorder text would let a channel's name disguise the words around it. */
function allPlain<Value>(value: Value): Value {
  const replacer = (_: string, part: unknown): unknown =>
    typeof part === 'string' ? plain(part) : part;
  return JSON.parse(JSON.stringify(value, replacer)) as Value;
}

function paceOf({ measured, words }: Explorer): Pick<Scene, 'clockTicks' | 'wordTicks'> {
  const videoTicks = mainOf(measured.video.stretches)?.format.clock.periodTicks;
  const strobeTicks = measured.serial.timing.strobe.period.usual ?? USUAL_CLOCK_TICKS;
  const first = words.pages.at(0);
  const word = first && words.at(first.tick);
  return {
    clockTicks: videoTicks ?? strobeTicks,
    wordTicks: strobeTicks + (word ? word.endTick - word.tick : 0),
  };
}

function framesOf({ report: { frames }, pictures }: Explorer): ListedFrame[] {
  return frames.map((frame, index) => {
    const { width, height, complete, parity, memory, field } = frame;
    const before = [index - 1, index - 2].find(
      (other) => other >= 0 && frames[other].parity === parity && !frames[other].memory === !memory,
    );
    const about = [
      `${width} × ${height}`,
      parity ? `${parity} field ${field}` : !memory && field !== index && `field ${field}`,
      !complete && 'incomplete',
      memory?.canTear && 'can tear',
      describeFold(frame),
    ];
    const { tick, endTick, views } = pictures[index];
    return {
      ...{ tick, endTick, views, isMemory: memory !== undefined, isComplete: complete },
      before: before ?? null,
      about: about.filter(Boolean).join(', '),
    };
  });
}

/** The causes, and then every other check, the worst first. */
function findingsOf({ report }: Explorer): ListedFinding[] {
  const causes = explainedCauses(report);
  const others = report.checks.filter((check) => !causes.some(({ root }) => root === check));
  return [
    ...causes.map((cause): ListedFinding => {
      const { id, status, title, message, checks } = cause;
      const placed = checks.map((at) => report.checks[at]).find(({ places }) => places.length > 0);
      const details = detailsOf(cause).filter(([label]) => label !== 'Where');
      return {
        id,
        status,
        isCause: true,
        title,
        measured: '',
        message,
        details,
        ...placesOf(placed),
      };
    }),
    ...others
      .toSorted((a, b) => bySeverity(a.status, b.status))
      .map((check): ListedFinding => {
        const details: Labelled[] = [
          ['Margin', marginOf(check)],
          ['Source', citationOf(check)],
        ];
        return {
          ...{ id: check.id, status: statusWord(check), isCause: false, title: nameOf(check) },
          measured: measuredOf(check),
          message: check.message,
          details: details.filter(([, text]) => text !== ''),
          ...placesOf(check),
        };
      }),
  ];
}

function placesOf(check: Check | undefined): Pick<ListedFinding, 'places' | 'count'> {
  const listed = (place: Place): ListedPlace => {
    const { tick, endTick, signal } = place;
    return { tick, endTick, text: describePlace(place), row: signal };
  };
  return { places: check?.places.map(listed) ?? [], count: check?.count ?? 0 };
}

function commandsOf({ measured }: Explorer): ListedCommand[] {
  return measured.serial.transactions.map(({ tick, endTick, command }) => ({
    tick,
    endTick,
    word: wordOf(command),
    action: actionOf(command),
    bytes: bytesOf(command, MOST_BYTES),
    fields: listedFields(command.fields, (name) => command.changed.includes(name)),
    remarks: remarksOf(command),
  }));
}

export function listedRegisters({ setup, measured }: Explorer, tick: number): ListedRegister[] {
  return allPlain(
    registersAt(setup.panel, measured.serial, tick).map((register) => ({
      name: register.register,
      content: contentOf(register),
      basis: register.isDoubtful ? 'in doubt' : BASIS[register.basis],
      isKnown: register.basis !== 'default' && !register.isDoubtful,
      fields: listedFields(register.fields, (name) => register.fields[name].differsFromDefault),
    })),
  );
}

function listedFields(
  fields: Readonly<Record<string, FieldValue>>,
  isMarked: (name: string) => boolean,
): ListedField[] {
  return Object.entries(fields).map(([name, { value, meaning }]) => ({
    name,
    meaning: meaning || String(value),
    isMarked: isMarked(name),
  }));
}
