/** An X modeline, as in xorg.conf, or as `cvt` prints it and `xrandr --newmode` takes it. */
import { binaryFlag, type Dialect, spellFields, summedAxis } from '../dialect.ts';
import type { HostFormat } from '../format.ts';
import { AXES } from '../timing.ts';
import { byPosition } from './by-position.ts';

const DIALECT: Dialect = {
  counts: [
    { name: 'clock', sum: ['clockHz'], scale: 1e6, unit: '' },
    ...AXES.flatMap((a) =>
      summedAxis(a, {
        active: `${a}disp`,
        frontPorch: `${a}syncstart`,
        sync: `${a}syncend`,
        backPorch: `${a}total`,
      }),
    ),
  ],
  flags: [
    ...AXES.map((a) =>
      binaryFlag(`${a}sync`, `${a}syncActive`, ['low', 'high'], {
        words: [`-${a}sync`, `+${a}sync`],
      }),
    ),
    binaryFlag('interlace', 'interlaced', [false, true], { words: ['', 'interlace'] }),
  ],
};

/** What stands before the name: the keyword, also in X's log, or any command line up to `--newmode`. */
const LEAD = /[ \t]*modeline|(?:\[[ \d.]*\] )?\(II\) \S+ modeline|[^#\n]{0,200}?--newmode/.source;
/** The lead may be left out before a quoted name. X's log puts the refresh rate after the name. */
const MODELINE = new RegExp(
  String.raw`^(?:(?:${LEAD})[ \t]+("[^"\n]*"|[^\s"]{1,99})|[ \t]*("[^"\n]*"))(?:(?<=")x[\d.]+)?[ \t]+(\d[\d.]*[ \t]+\d[^#;&|\n]*)`,
  'im',
);

export const modeline: HostFormat = {
  id: 'modeline',
  title: 'modeline',
  probe: MODELINE,
  dialect: DIALECT,
  comment: 'hash',
  read({ name: file, text }) {
    return text.split('\n').flatMap((content, index) => {
      const match = MODELINE.exec(content);
      if (!match) return [];
      const at = { file, line: index + 1 };
      const words = match[3].toLowerCase().replace(/["']/g, '').trim().split(/\s+/);
      const settings = byPosition(
        DIALECT.counts.map(({ name }) => name),
        words,
        at,
        'the modeline',
      );
      for (const { name, states } of DIALECT.flags) {
        const state = states.find((each) => words.includes(each.words[0]));
        if (state) settings.set(name, { ...at, name, text: state.words[0], value: state.bits });
      }
      return { ...at, name: (match[1] || match[2]).replace(/["']/g, ''), settings };
    });
  },
  write: (timing) => [
    `Modeline "${timing.name}" ${[...spellFields(DIALECT, timing).values()].join(' ')}`,
  ],
};
