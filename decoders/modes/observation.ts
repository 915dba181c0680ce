/** Boils a field down to what tells one mode from another. */
import type { Field } from '../buses/pixel/field.ts';
import { DATA_PINS, PIN } from '../buses/pixel/layout.ts';
import type { Probes } from '../buses/pixel/survey/survey.ts';
import type { Framing } from '../model/video.ts';
import type { PictureExtent } from '../pictures/picture-extent.ts';
import { cluesOf, NO_CLUES } from '../pictures/pixel-clues.ts';
import { sizeOf } from '../pictures/placement.ts';
import type { Observation } from './mode-scores.ts';

/** The pins without which a framing cannot be ruled out. */
const PINS_OF: Record<Framing, number> = { sync: PIN.hsync, de: PIN.de, embedded: 0xf0 };

export function observe(field: Field, picture: PictureExtent, probes: Probes): Observation {
  const { pins, timeBase } = probes;
  const { format } = field;
  const has = [format.framing, format.active.de && ('de' as const)].filter((f) => f !== null);
  const isProbed = (framing: Framing): boolean => (pins & PINS_OF[framing]) === PINS_OF[framing];
  const countsClocks = format.clock.kind !== 'absent';
  const tickNs = countsClocks ? timeBase.tickNs : null;
  return {
    has,
    lacks: (['sync', 'de', 'embedded'] as const).filter((f) => !has.includes(f) && isProbed(f)),
    hasData: (pins & DATA_PINS) !== 0,
    hasColourBus: (pins & DATA_PINS) > 0xff,
    clues: countsClocks ? cluesOf(field, picture, pins & DATA_PINS) : NO_CLUES,
    width: countsClocks ? sizeOf(picture.columns) : null,
    height: field.complete ? sizeOf(picture.rows) : null,
    clockMHz: tickNs && 1e3 / (format.clock.periodTicks * tickNs),
    lineClocks: countsClocks && format.clock.kind !== 'gated' ? picture.lineClocks : null,
    fieldLines: field.period?.lines ?? null,
  };
}
