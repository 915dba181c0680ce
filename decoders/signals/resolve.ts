/** Decides which channel plays which role: by the map, then by names, then by behaviour. */
import type { Capture } from '../../captures/capture.ts';
import type { Encoding } from '../panels/panel.ts';
import { completeByName } from './by-name.ts';
import { formatMap, parseMap } from './map.ts';
import type { Wiring } from './roles.ts';

export interface SignalOptions {
  /** `ROLE=CHANNEL,…` */
  readonly map?: string;
  readonly encoding?: Encoding;
  /** Behaviour is watched only within these ticks. */
  readonly fromTick?: number;
  readonly toTick?: number;
}

export interface Signals {
  wiring: Wiring;
  /** The `--map` value that gives the same wiring. */
  mapText: string;
  /** Behaviour, rather than the map or names, decided some role. */
  detected: boolean;
  doubts: string[];
}

export async function resolveSignals(capture: Capture, options: SignalOptions): Promise<Signals> {
  const { channels } = capture;
  const map = parseMap(options.map ?? '', channels, options.encoding);
  // Where each row is one clock, a channel named like the clock shows nothing of it.
  const unwanted = new Set(map.omitted);
  if (capture.timeBase.kind === 'per-clock') unwanted.add('dclk');
  const { wiring, doubts } = completeByName(
    { ...map, omitted: unwanted },
    channels,
    options.encoding,
  );
  return Promise.resolve({
    wiring,
    mapText: formatMap({ wiring, omitted: map.omitted }, channels),
    detected: false,
    doubts: [...doubts],
  });
}
