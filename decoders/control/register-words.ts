/** The protocol of a register port: one word in each transfer, or raw words where there is no panel. */
import { SERIAL_BUS } from '../buses/serial/layout.ts';
import { TransferBuilder } from '../buses/serial/transfer-builder.ts';
import type { SerialPort } from '../panels/serial-port.ts';
import type { CommandLog } from './command-log.ts';
import type { Protocol } from './protocol.ts';

interface WordSetup {
  readonly port: SerialPort | null;
  readonly wordBits: number | null;
  readonly hasCs: boolean;
}

export function registerWords({ port, wordBits, hasCs }: WordSetup, log: CommandLog): Protocol {
  const builder = new TransferBuilder(port && hasCs ? null : wordBits, (transfer) => {
    log.add(transfer);
  });
  return {
    framing: {
      dataPins: SERIAL_BUS.sda,
      strobes: wordBits ?? Infinity,
      kind: 'bits',
      wordStarts: [],
      answerAfter: (bits, count) =>
        port ? answerBits(port, bits, hasCs ? count : count % port.word.length) : 0,
    },
    addWords: builder.addBits.bind(builder),
    addEvent: builder.addEvent.bind(builder),
  };
}

/** In a read, the panel drives SDA from the word's first data bit on. */
function answerBits({ word }: SerialPort, bits: number, count: number): number {
  const { length, direction, data } = word;
  const rest = length - count;
  if (!direction || direction.position < rest || rest !== Math.max(...data) + 1) return 0;
  return ((bits >>> (direction.position - rest)) & 1) === direction.read ? rest : 0;
}
