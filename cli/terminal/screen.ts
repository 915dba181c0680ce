/** What a stream can show: colour or none, and how wide. */
import { Chalk, type ChalkInstance } from 'chalk';
import type { Io, OutputStream } from '../io.ts';

export interface Screen {
  /** Leaves text as it is where colour is off. */
  readonly paint: ChalkInstance;
  readonly width: number;
}

const WIDTH = { least: 40, inPipe: 100, most: 120 };

export function createScreen(colour = false, width = WIDTH.inPipe): Screen {
  return { paint: new Chalk({ level: colour ? 1 : 0 }), width: Math.max(WIDTH.least, width) };
}

/** Plain in a pipe or with NO_COLOR; FORCE_COLOR colours a pipe too. */
export function screenOf(stream: OutputStream, { env }: Io): Screen {
  const forced = env.FORCE_COLOR === undefined ? undefined : !/^(0|false)$/.test(env.FORCE_COLOR);
  const colour = !env.NO_COLOR && (forced ?? (stream.isTTY === true && env.TERM !== 'dumb'));
  return createScreen(colour, stream.columns ? Math.min(stream.columns, WIDTH.most) : undefined);
}
