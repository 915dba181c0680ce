/** The STM32 HAL's `LTDC_InitTypeDef`, which holds running sums, each less one. */
import { CFile } from '../../c/c-file.ts';
import { binaryFlag, type Dialect, type FlagField, spellFields, summedAxis } from '../dialect.ts';
import type { HostFormat } from '../format.ts';
import { entryOf, structsWith } from './c-struct.ts';

export const LTDC_CLOCK_DOUBT =
  'Linux and Zephyr set the LTDC’s clock polarity bit for opposite edges';

const levels = (pin: string): [string, string] => [
  `LTDC_${pin}POLARITY_AL`,
  `LTDC_${pin}POLARITY_AH`,
];

const FLAGS: FlagField[] = [
  binaryFlag('HSPolarity', 'hsyncActive', ['low', 'high'], { words: levels('HS') }),
  binaryFlag('VSPolarity', 'vsyncActive', ['low', 'high'], { words: levels('VS') }),
  binaryFlag('DEPolarity', 'deActive', ['high', 'low'], {
    words: levels('DE'),
    remark: 'The HAL names this backwards: LTDC_DEPOLARITY_AL gives a DE that is active high.',
  }),
  binaryFlag('PCPolarity', 'latchEdge', ['falling', 'rising'], {
    words: ['LTDC_PCPOLARITY_IPC', 'LTDC_PCPOLARITY_IIPC'],
    doubt: LTDC_CLOCK_DOUBT,
  }),
];

/** A PLL makes the clock, so no member holds it. It can be given by this name. */
const CLOCK = 'clock';

const DIALECT: Dialect = {
  counts: [
    { name: CLOCK, sum: ['clockHz'], default: null },
    ...summedAxis(
      'h',
      {
        sync: 'HorizontalSync',
        backPorch: 'AccumulatedHBP',
        active: 'AccumulatedActiveW',
        frontPorch: 'TotalWidth',
      },
      -1,
    ),
    ...summedAxis(
      'v',
      {
        sync: 'VerticalSync',
        backPorch: 'AccumulatedVBP',
        active: 'AccumulatedActiveH',
        frontPorch: 'TotalHeigh',
      },
      -1,
    ),
  ],
  flags: FLAGS,
};

const VOCABULARY = new Map(
  FLAGS.flatMap(({ states }) => states.map(({ words, bits }) => [words[0], bits] as const)),
);

export const stm32Ltdc: HostFormat = {
  id: 'ltdc',
  title: 'STM32 HAL LTDC',
  probe: /\bAccumulatedHBP\b/,
  dialect: DIALECT,
  comment: 'c',
  read(source, build) {
    const file = new CFile(source, build, VOCABULARY);
    return structsWith(file, /\.AccumulatedHBP$/).map((struct) => entryOf(file, struct, DIALECT));
  },
  write(timing) {
    const fields = spellFields(DIALECT, timing);
    fields.delete(CLOCK);
    return [...fields].map(([name, text]) => `hltdc.Init.${name} = ${text};`);
  },
};
