/** A private folder for temporary files: made on first use, and gone when the process is. */
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { addTemporary, removeTemporary } from './temporary.ts';

export class ScratchFolder {
  #folder: string | null = null;

  path(name: string): string {
    this.#folder ??= addTemporary(mkdtempSync(join(tmpdir(), 'panelscope-')));
    return join(this.#folder, name);
  }

  readonly remove = (): void => {
    if (this.#folder !== null) removeTemporary(this.#folder);
    this.#folder = null;
  };
}
