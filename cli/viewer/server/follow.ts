/** Shows each capture that a source gives, until the signal ends that by throwing. */
import type { Stage } from '../../../decoders/explorer/explorer.ts';
import { explain } from '../../failure.ts';
import { print } from '../../files/write-output.ts';
import type { Io } from '../../io.ts';
import { withProgress } from '../../terminal/progress.ts';
import { plainLines } from '../../terminal/text.ts';
import type { Session } from './session.ts';
import { FileChanged, show, type Shown } from './shown.ts';
import type { Source } from './sources.ts';

interface Following {
  readonly signal: AbortSignal;
  readonly io: Io;
  /** Called once, when the options have proved sound and there is progress to show. */
  readonly onStarted: () => Promise<void>;
}

const STAGES: Record<Stage, string> = {
  analyzing: 'Analyzing',
  drawing: 'Drawing the frames',
  indexing: 'Indexing the waveform',
};

/** A fault in the first capture is thrown. A later one is shown, beside the last that could be read. */
export async function follow(
  source: Source,
  session: Session,
  { signal, io, onStarted }: Following,
): Promise<never> {
  let started: Promise<void> | undefined;
  let files: readonly string[] = [];
  let lastNews = '';
  const tell = async (news: string): Promise<void> => {
    if (news !== lastNews) await print(io.stderr, plainLines(`${news}\n`));
    lastNews = news;
  };
  const showNext = async (): Promise<Shown> => {
    const next = await source.fetch((text) => {
      session.update({ work: { text, done: null } });
    });
    session.update({ work: { text: 'Finding the signals', done: null } });
    return withProgress(session.status.name, io, (onProgress) =>
      show(next, signal, (stage, done) => {
        started ??= onStarted();
        onProgress(done);
        session.update({ work: { text: STAGES[stage], done: Math.floor(100 * done) / 100 } });
      }),
    );
  };

  for (;;) {
    await session.whilePaused(signal);
    let haveChanged = false;
    try {
      const shown = await showNext();
      const { report, setup } = shown.explorer;
      files = setup.capture.files;
      await (started ??= onStarted());
      session.update({ work: null });
      await session.whilePaused(signal).finally(() => session.replace(shown));
      await tell(`${report.verdict.toUpperCase()}  ${report.summary}`);
    } catch (error) {
      signal.throwIfAborted();
      haveChanged = error instanceof FileChanged && source.live !== null;
      if (!haveChanged) {
        if (session.status.revision === 0) throw error;
        session.update({ work: null, failure: explain(error, io) });
        await tell(`error: ${explain(error, io)}`);
      }
    }
    await source.whenDue(files, haveChanged);
  }
}
