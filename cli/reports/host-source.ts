/** Source for a host, under a comment that says where it came from. */
import type { WrittenSource } from '../../decoders/hosts/source.ts';
import type { HostTiming } from '../../decoders/hosts/timing/host-timing.ts';
import { convertTiming } from '../../decoders/hosts/timing/write.ts';
import { wrap } from '../terminal/text.ts';

const COMMENT_WIDTH = 76;

/** `format` is as for `--as`. */
export function renderTiming(timing: HostTiming, format: string): string {
  return sourceText(convertTiming(timing, format));
}

export function sourceText({ remarks, comment, lines }: WrittenSource): string {
  const wrapped = remarks.flatMap((remark) => wrap(remark.replaceAll('*/', '* /'), COMMENT_WIDTH));
  const heading =
    comment === 'c'
      ? ['/*', ...wrapped.map((line) => ` * ${line}`), ' */']
      : wrapped.map((line) => `# ${line}`);
  return `${[...heading, ...lines].join('\n')}\n`;
}
