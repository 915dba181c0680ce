/** Saves frames as PNG files while the analysis goes on. */
import { readdirSync, rmSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Frame } from '../../decoders/model/frame.ts';
import { encodePngQuickly } from '../../decoders/pictures/png.ts';
import type { Io } from '../io.ts';
import { writeError } from './file-error.ts';
import { writeOutput } from './write-output.ts';

const FRAME_NAME = /^frame-\d{4,}(-incomplete)?\.png$/;

/** The analysis waits while this many are being compressed and written, so memory stays flat. */
const MOST_IN_FLIGHT = 8;

/** What an earlier run left there, which would be taken for this run's. */
export function staleFrames(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => FRAME_NAME.test(entry.name) && !entry.isDirectory())
      .map(({ name }) => join(folder, name));
  } catch {
    return [];
  }
}

export class FrameFolder {
  private readonly inFlight: Promise<void>[] = [];
  private cleared?: Promise<void>;

  constructor(
    private readonly path: string,
    private readonly io: Io,
  ) {}

  /** Gives the file's name. The frame's pixels may be reused once this resolves. */
  async save(frame: Frame): Promise<string> {
    const number = String(frame.index).padStart(4, '0');
    const name = `frame-${number}${frame.complete ? '' : '-incomplete'}.png`;
    const saved = Promise.all([encodePngQuickly(frame), this.clear()]).then(([png]) =>
      writeOutput(join(this.path, name), png, this.io),
    );
    // A failure is met when its turn comes to be awaited.
    saved.catch(() => undefined);
    if (this.inFlight.push(saved) >= MOST_IN_FLIGHT) await this.inFlight.shift();
    return name;
  }

  async finish(): Promise<void> {
    await Promise.all([this.clear(), ...this.inFlight]);
  }

  /** Put off until there is a result, so that a mistyped flag costs no frames. */
  private clear(): Promise<void> {
    this.cleared ??= mkdir(this.path, { recursive: true })
      .then(() => {
        for (const stale of staleFrames(this.path)) rmSync(stale);
      })
      .catch((error: unknown) => {
        throw writeError(this.path, error);
      });
    return this.cleared;
  }
}
