/** Where a host's column and row lie in a controller's memory, and how its pixels are taken. */
import type { AddressWindow } from '../control/dcs/memory-events.ts';
import type { CommandBus } from '../model/command-bus.ts';
import type { Glass, Size } from '../model/glass.ts';
import type { RegisterState } from '../model/timeline.ts';
import { ANY_VIDEO } from '../panels/limits.ts';
import type { Panel } from '../panels/panel.ts';
import { settingOf } from '../panels/settings.ts';
import type { Rectangle } from '../report/report.ts';

export interface Addressing {
  /** The axes are exchanged first; the flips then act on the memory's own. */
  readonly swapAxes: boolean;
  readonly flipColumns: boolean;
  readonly flipRows: boolean;
  /** The capture or the supplied init shows those three. */
  readonly isKnown: boolean;
  readonly littleEndian: boolean;
  /** Past the window's end the pointer returns to its start, rather than pixels being dropped. */
  readonly wraps: boolean;
  readonly refreshUpwards: boolean;
}

export interface Display {
  readonly profile: Panel;
  readonly glass: Glass | null;
  readonly bus: CommandBus;
  /** 8 or 16. */
  readonly wordBits: number;
}

/** Stands in for a window and a memory of which nothing is known. It is the commonest. */
const USUAL_SIZE: Size = { width: 240, height: 320 };

const known = new WeakMap<RegisterState, Addressing>();

export function addressingOf(panel: Panel, state: RegisterState): Addressing {
  const cached = known.get(state);
  if (cached) return cached;
  const flag = (name: Exclude<keyof Addressing, 'isKnown'>): boolean | undefined =>
    settingOf(panel, name, state, ANY_VIDEO)?.value;
  const addressing = {
    swapAxes: flag('swapAxes') ?? false,
    flipColumns: flag('flipColumns') ?? false,
    flipRows: flag('flipRows') ?? false,
    isKnown: settingOf(panel, 'swapAxes', state, ANY_VIDEO)?.basis !== 'default',
    littleEndian: flag('littleEndian') ?? false,
    wraps: flag('wraps') ?? true,
    refreshUpwards: flag('refreshUpwards') ?? false,
  };
  known.set(state, addressing);
  return addressing;
}

export function transposed({ x, y, width, height }: Rectangle): Rectangle {
  return { x: y, y: x, width: height, height: width };
}

/** From the host's columns and rows to the memory's. */
export function inMemory(area: Rectangle, addressing: Addressing, memory: Size): Rectangle {
  return flipped(addressing.swapAxes ? transposed(area) : area, addressing, memory);
}

/** The reverse: the window that reaches this part of the memory. */
export function asAddressed(area: Rectangle, addressing: Addressing, memory: Size): Rectangle {
  const turned = flipped(area, addressing, memory);
  return addressing.swapAxes ? transposed(turned) : turned;
}

function flipped(area: Rectangle, { flipColumns, flipRows }: Addressing, memory: Size): Rectangle {
  const { x, y, width, height } = area;
  return {
    x: flipColumns ? memory.width - x - width : x,
    y: flipRows ? memory.height - y - height : y,
    width,
    height,
  };
}

/** Where the capture does not show it, the window is taken to be the glass or else the whole memory. */
export function areaOf(
  { columns, rows }: AddressWindow,
  addressing: Addressing,
  display: Display,
): Rectangle {
  const { profile, glass } = display;
  if (columns && rows)
    return {
      x: columns[0],
      y: rows[0],
      width: columns[1] - columns[0] + 1,
      height: rows[1] - rows[0] + 1,
    };
  const memory = profile.controller?.memory ?? glass ?? USUAL_SIZE;
  const { x, y, width, height } = asAddressed(
    glass ?? { x: 0, y: 0, ...memory },
    addressing,
    memory,
  );
  const window: AddressWindow = {
    columns: columns ?? [x, x + width - 1],
    rows: rows ?? [y, y + height - 1],
  };
  return areaOf(window, addressing, display);
}
