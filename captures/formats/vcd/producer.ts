/** Who wrote a VCD decides what its timestamps are worth. */
import { rateOf } from '../../quantities.ts';
import { dsviewRateOf } from '../dsview-rate.ts';
import type { Header } from './header.ts';

export interface Producer {
  /** An analyzer samples; an ILA counts clocks, whatever its timescale says; a simulator is exact. */
  readonly kind: 'analyzer' | 'ila' | 'simulator';
  readonly statedHz: number | null;
}

const ANALYZERS =
  /sigrok|pulseview|dsview|dslogic|chronovu|saleae|kingst|digilent|waveforms|zeroplus|openbench|ikalogic|scanastudio|glasgow|logic.?(analy[sz]er|sniffer)/i;

export function producerOf({ version, remarks, variables }: Header): Producer {
  if (/^Vivado v/i.test(version)) return { kind: 'ila', statedHz: null };
  const rate = /(?:channels at|sample ?rate:?) (\d[\d.]*(?: ?[kmg]?(?:hz|sa?\/s))?)/i.exec(
    remarks,
  )?.[1];
  const origin = `${version} ${variables.at(0)?.scope.startsWith('libsigrok') ? 'sigrok' : ''}`;
  const statedHz =
    rate === undefined ? null : (/dsl|dsview/i.test(version) ? dsviewRateOf : rateOf)(rate);
  return {
    kind: statedHz !== null || ANALYZERS.test(origin + remarks) ? 'analyzer' : 'simulator',
    statedHz,
  };
}
