/** What a reader has to tell the user. A capture is read many times; each thing is said once. */

const MAX_NOTES = 50;

export class ReadingLog {
  readonly notes: string[] = [];
  damage: string | null = null;

  note(text: string): void {
    if (this.notes.length < MAX_NOTES && !this.notes.includes(text)) this.notes.push(text);
  }

  /** Keeps the first report: what follows it is usually its consequence. */
  damaged(text: string): void {
    this.damage ??= text;
  }
}
