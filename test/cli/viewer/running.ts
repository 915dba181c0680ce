/** Runs the viewer inside the test's process, and asks it what its page would. */
import { PassThrough } from 'node:stream';
import { decode } from '@msgpack/msgpack';
import { ScratchFolder } from '../../../captures/scratch-folder.ts';
import { type ViewFlags, viewUntil } from '../../../cli/jobs/view.ts';
import type { Answer, Query, Questions, Status } from '../../../cli/viewer/protocol.ts';

export interface Running {
  /** As it was printed, and as the browser was told. */
  readonly url: string;
  readonly opened: string[];
  urlOf(path: string, query?: object): URL;
  until(test: (status: Status) => boolean): Promise<Status>;
  ask<Name extends keyof Questions>(name: Name, query?: Query<Name>): Promise<Answer<Name>>;
  stop(): Promise<number>;
}

export async function runViewer(path: string | undefined, flags: ViewFlags = {}): Promise<Running> {
  const [stopper, scratch] = [new AbortController(), new ScratchFolder()];
  const io = { stdout: new PassThrough(), stderr: new PassThrough().resume(), env: process.env };
  const opened: string[] = [];
  const run = {
    signal: stopper.signal,
    scratch,
    openBrowser: async (url: string) => opened.push(url),
  };
  const ended = viewUntil(run, path, flags, io).finally(scratch.remove);
  const printed = new Promise((resolve) => io.stdout.once('data', resolve));
  const url = String(await Promise.race([printed, ended])).trim();
  let revision = 0;

  const urlOf: Running['urlOf'] = (path, query = {}) => {
    const target = Object.assign(new URL(url), { pathname: path });
    for (const [key, value] of Object.entries({ revision, ...query }))
      target.searchParams.set(key, String(value));
    return target;
  };
  const until: Running['until'] = async (test) => {
    for await (const text of (await fetch(urlOf('status'))).body.pipeThrough(
      new TextDecoderStream(),
    )) {
      const status = [...text.matchAll(/^data: (.*)$/gm)]
        .map(([, json]) => JSON.parse(json))
        .find(test);
      if (!status) continue;
      revision = status.revision;
      return status;
    }
    throw new Error('The viewer stopped');
  };
  await until((status) => status.revision > 0);
  return {
    ...{ url, opened, urlOf, until },
    async ask(name, query) {
      const response = await fetch(urlOf(name, query));
      if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
      return decode(await response.arrayBuffer()) as never;
    },
    stop() {
      stopper.abort();
      return ended;
    },
  };
}
