/** D0…D9 may be a bus of ten bits, or one of eight and two strays. BT.656's codes tell which. */
import type { Capture, ReadOptions } from '../../../captures/capture.ts';
import { carriesCodes } from '../../buses/pixel/framing/bt656-codes.ts';
import { DATA_PINS, PIXEL_BUS } from '../../buses/pixel/layout.ts';
import { Lookahead } from '../../buses/pixel/lookahead.ts';
import { latchedWords } from '../../buses/pixel/survey/survey.ts';
import { selectionOf, type Wiring } from '../../buses/roles.ts';
import { edgesOf } from '../../measure/pulses.ts';
import { upTo } from '../../measure/statistics.ts';
import type { Assignment } from '../assignment.ts';
import { LANES_PER_BUS, lanesOf, wireBus } from '../data-buses.ts';

/** Lanes that have changed this often, over several lines, and shown no codes have none. */
const ENOUGH_CHANGES = 1 << 15;

/** Where names alone gave D0…D7 the lanes, moves them up to D2…D9 if the codes are there. */
export async function withTenBitBus(
  capture: Capture,
  named: Assignment,
  mapped: Wiring,
  window: ReadOptions,
): Promise<Assignment> {
  const { wiring } = named;
  const channelOf = (bit: number): number =>
    capture.channels.findIndex(({ name }) => name.toUpperCase() === `D${bit}`);
  const bits = upTo(10).map(channelOf);
  const isOpen =
    lanesOf('d').every((lane, bit) => wiring[lane] === bits[bit] && !(lane in mapped)) &&
    bits.slice(LANES_PER_BUS).every((own) => own >= 0 && !Object.values(wiring).includes(own));
  if (!isOpen) return named;
  const high = { ...wiring, ...wireBus('d', bits) };
  if (await carryCodes(capture, high, window)) return { ...named, wiring: high };
  const doubt = 'D0…D7 were taken as the data bus. If it has ten bits, give --map data=D0..D9.';
  return channelOf(10) < 0 ? { wiring, doubts: [...named.doubts, doubt] } : named;
}

async function carryCodes(capture: Capture, wiring: Wiring, window: ReadOptions): Promise<boolean> {
  if (wiring.dclk === undefined) return false;
  const selection = selectionOf(wiring, PIXEL_BUS);

  const lookahead = new Lookahead();
  let changes = 0;
  const showsCodes = (): boolean => {
    const block = lookahead.take();
    if (!block) return false;
    changes += edgesOf(block, DATA_PINS).ticks.length;
    return (['rising', 'falling'] as const).some((edge) =>
      carriesCodes(latchedWords(block, edge), 0xff),
    );
  };
  for await (const block of capture.read(selection, window)) {
    if (!lookahead.fill(block)) continue;
    if (showsCodes()) return true;
    if (changes >= ENOUGH_CHANGES) return false;
  }
  return showsCodes();
}
