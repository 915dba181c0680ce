/** Reads a driver's text for an ST7789V, and spells the result briefly: `11 120ms 3A:55`. */
import { readInit } from '../../../../decoders/hosts/init/read.ts';
import type { InitSequence } from '../../../../decoders/hosts/init/sequence.ts';
import { targetOf } from '../../../../decoders/hosts/init/target.ts';
import { remarksOn } from '../../../../decoders/hosts/init/wording.ts';
import { loadPanel } from '../../../../decoders/panels/load.ts';

export const target = targetOf(await loadPanel('st7789v'));

interface Given {
  file?: string;
  names?: string[];
  defines?: Record<string, number | null>;
  header?: string;
}

const hex = (byte: number) => byte.toString(16).toUpperCase().padStart(2, '0');

export function spelled({ steps }: Pick<InitSequence, 'steps'>): string {
  const words = steps.map((step) => {
    if (step.kind === 'delay') return `${step.ms}ms`;
    return step.kind === 'word'
      ? hex(step.word)
      : [step.opcode, ...step.parameters].map(hex).join(':');
  });
  return words.join(' ');
}

export function read(text: string, { file = 'lcd', names, defines = {}, header }: Given = {}) {
  const headers = header === undefined ? [] : [{ name: 'lcd.h', text: header }];
  const build = { defines: new Map(Object.entries(defines)), headers };
  const init = readInit({ name: file, text }, target, build, names);
  return {
    steps: spelled(init),
    open: init.unresolved.map(({ line, reason }) => `${line}: ${reason}`).join('\n'),
    remarks: remarksOn(init).join('\n'),
    hasAllDelays: init.hasAllDelays,
  };
}
