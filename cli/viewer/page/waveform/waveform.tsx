/** The waveform, with its channels' names and what the cursors read. */
import { useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Row } from '../../protocol.ts';
import { useCanvas } from '../canvas.ts';
import { ZoomButtons } from '../controls.tsx';
import { fit, goTo, zoom } from '../navigation.ts';
import { cursorA, cursorB } from '../position.ts';
import { answerTo, scene } from '../server.ts';
import { timeOf } from '../times.ts';
import { measured, toggleCursorB } from './cursors.ts';
import { drawWaveform } from './draw.ts';
import { POINTER_HANDLERS } from './pointer.ts';
import {
  folded,
  ROW_HEIGHT,
  rows,
  rowsInSight,
  RULER_HEIGHT,
  scrollTop,
  selected,
  selectedId,
  setFolded,
  size,
} from './rows.ts';
import { decoded, valueAt } from './samples.ts';

const atCursor = answerTo('moment', () => ({ tick: cursorA.value }));

export function Waveform(): JSX.Element {
  const canvas = useCanvas(size, drawWaveform);
  const scroller = useRef<HTMLDivElement>(null);
  useSignalEffect(() => {
    scroller.current?.scrollTo({ top: scrollTop.value });
  });
  return (
    <section class="pane waveform" aria-label="Waveform">
      <Readings />
      <div
        class="rows"
        ref={scroller}
        tabIndex={0}
        onScroll={({ currentTarget }) => (scrollTop.value = Math.round(currentTarget.scrollTop))}
      >
        <div style={{ height: `${RULER_HEIGHT + rows.value.length * ROW_HEIGHT}px` }}>
          <div class="in-sight">
            <Names />
            <canvas
              ref={canvas}
              role="img"
              aria-label="The channels over time"
              {...POINTER_HANDLERS}
            />
          </div>
        </div>
      </div>
    </section>
  );
}

function Readings(): JSX.Element {
  const [first, ...others] = measured.value;
  const moment = atCursor.value;
  const latchings = decoded.value?.answer.latchings.filter(({ ticks }) => ticks.length > 0) ?? [];
  const hasZones = latchings.some(({ zones }) =>
    zones.some(({ setupTicks, holdTicks }) => setupTicks + holdTicks > 0),
  );
  return (
    <div class="bar">
      <ZoomButtons
        labels={{ out: 'Zoom out (−)', in: 'Zoom in (+)', fit: 'Show the whole capture (F)' }}
        zoom={zoom}
        fit={fit}
      />
      <button
        class="flag"
        title="Go to cursor A"
        onClick={() => {
          goTo(cursorA.value);
        }}
      >
        A
      </button>
      <output class="reading" aria-label="At cursor A">
        <b>{timeOf(cursorA.value)}</b> {moment?.answer.text}
      </output>
      <button
        class="flag"
        title="Show or hide cursor B (C)"
        aria-pressed={cursorB.value !== null}
        onClick={toggleCursorB}
      >
        B
      </button>
      <output class="reading" aria-label="Between the cursors">
        {cursorB.value === null ? (
          <span class="hint">Shift-click to measure</span>
        ) : (
          <>
            <b>Δ {first}</b> {others.join(' · ')}
          </>
        )}
      </output>
      <ul class="legend">
        {scene().isClockAliased && (
          <li title="The samples are too few to show every clock, and short pulses of any pin may be missing.">
            DCLK shows as its alias
          </li>
        )}
        {latchings.length > 0 && (
          <li>
            {latchings.some(({ areEdges }) => areEdges) ? '▼ latching edge' : '▽ recovered clock'}
          </li>
        )}
        {hasZones && (
          <li>
            <i class="key setup" />
            setup <i class="key hold" />
            hold <i class="key breach" />
            inside
          </li>
        )}
      </ul>
    </div>
  );
}

function Names(): JSX.Element {
  return (
    <div class="names">
      {rowsInSight.value.map(({ row, top }) => (
        <Name key={row.id} row={row} top={top} />
      ))}
      <div class="corner">at A</div>
    </div>
  );
}

function Name({ row, top }: { row: Row; top: number }): JSX.Element {
  const style = { top: `${top}px` };
  if (row.kind === 'decoded')
    return (
      <div class="name decoded" style={style}>
        {row.name}
      </div>
    );
  const isFolded = folded.value.has(row.id);
  const alias = row.kind === 'channel' ? row.alias : '';
  const kinds = [
    'name',
    row === selected.value && 'selected',
    row.kind === 'channel' && row.bus !== null && 'lane',
  ];
  return (
    <div
      class={kinds.filter(Boolean).join(' ')}
      style={style}
      title={`${row.name} ${alias}`.trim()}
      onClick={() => (selectedId.value = row.id)}
    >
      {row.kind === 'bus' && (
        <button
          aria-expanded={!isFolded}
          aria-label={`The lanes of ${row.name}`}
          onClick={() => {
            setFolded(row.id, !isFolded);
          }}
        >
          {isFolded ? '▸' : '▾'}
        </button>
      )}
      <span>
        {row.name} <small>{alias}</small>
      </span>
      <code>{valueAt(row, cursorA.value)}</code>
    </div>
  );
}
