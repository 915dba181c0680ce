/** The small controls that the panes share. */
import type { JSX } from 'preact';
import { glyphOf } from '../../reports/html/parts.ts';
import type { Labelled } from '../protocol.ts';

const ICONS = {
  plus: 'M2 6h8M6 2v8',
  minus: 'M2 6h8',
  fit: 'M1.5 4.5v-3h3m3 0h3v3m0 3v3h-3m-3 0h-3v-3',
  previous: 'M7.5 2.5 4 6l3.5 3.5',
  next: 'M4.5 2.5 8 6 4.5 9.5',
  play: 'M3.5 2v8L10 6z',
  pause: 'M4 2.5v7m4-7v7',
  close: 'M3 3l6 6m0-6-6 6',
};

function Glyph({ path }: { path: string }): JSX.Element {
  return (
    <svg viewBox="0 0 12 12" aria-hidden="true">
      <path d={path} />
    </svg>
  );
}

interface IconButtonProps {
  readonly icon: keyof typeof ICONS;
  readonly label: string;
  readonly disabled?: boolean;
  readonly onClick: () => void;
}

export function IconButton({ icon, label, ...rest }: IconButtonProps): JSX.Element {
  return (
    <button class="icon" title={label} aria-label={label} {...rest}>
      <Glyph path={ICONS[icon]} />
    </button>
  );
}

interface ZoomButtonsProps {
  readonly labels: Readonly<Record<'out' | 'in' | 'fit', string>>;
  readonly zoom: (factor: number) => void;
  readonly fit: () => void;
}

export function ZoomButtons({ labels, zoom, fit }: ZoomButtonsProps): JSX.Element {
  const zoomBy = (factor: number) => (): void => {
    zoom(factor);
  };
  return (
    <div class="buttons">
      <IconButton icon="minus" label={labels.out} onClick={zoomBy(1 / 2)} />
      <IconButton icon="plus" label={labels.in} onClick={zoomBy(2)} />
      <IconButton icon="fit" label={labels.fit} onClick={fit} />
    </div>
  );
}

export function Badge({ status }: { status: string }): JSX.Element {
  return (
    <span class={`badge ${status}`}>
      <Glyph path={glyphOf(status)} />
      {status}
    </span>
  );
}

export function Facts({ facts }: { facts: readonly Labelled[] }): JSX.Element {
  return (
    <dl class="facts">
      {facts.map(([label, text]) => (
        <>
          <dt>{label}</dt>
          <dd>{label === 'Fix' || label === 'Or' ? <b>{text}</b> : text}</dd>
        </>
      ))}
    </dl>
  );
}
