/** A stretch of video beside what the host was asked to send. */
import { formatLine } from '../../hosts/source.ts';
import type { HostTiming } from '../../hosts/timing/host-timing.ts';
import type { Quantity } from '../../hosts/timing/timing.ts';
import type { AskedTiming } from '../../hosts/timing/on-the-wire.ts';
import type { Stretch } from '../../raster/stretch.ts';
import type { VideoSegment } from '../../raster/video-measurements.ts';
import type { Range } from '../../report/report.ts';
import type { Analyzer } from '../analyzer.ts';

export interface HostCase {
  readonly asked: AskedTiming;
  readonly stretch: Stretch;
  readonly segment: VideoSegment;
  readonly analyzer: Analyzer;
}

/** Where the file says a quantity, for a check's citation. */
export function citeQuantity(
  host: HostTiming,
  quantity: Quantity,
): { symbol: string; source: string } {
  const name = host.dialect.counts.find(({ sum }) => sum.at(-1) === quantity)?.name ?? quantity;
  return cite(host, name);
}

export function cite(host: HostTiming, field: string): { symbol: string; source: string } {
  const setting = host.settings.get(field);
  if (setting?.isOutsideFile) return { symbol: field, source: '--define' };
  return setting
    ? { symbol: setting.name, source: formatLine(setting) }
    : { symbol: `the default of ${field}`, source: formatLine(host) };
}

/** What the file allows, in the wire's units: a triple's limits, or else the one value. */
export function allowedRange(
  { host }: AskedTiming,
  quantity: Quantity,
  typical: number,
  onWire: number,
): Range {
  const bounds = host.bounds[quantity];
  const scale = typical === 0 ? 1 : onWire / typical;
  return bounds
    ? { low: bounds.min * scale, high: bounds.max * scale }
    : { low: onWire, high: onWire };
}

export function checkItRuns({ file }: HostTiming): string {
  return `Check that the board runs this version of ${file}, and that nothing overrides it.`;
}
