/** Runs the command line inside the test's process. */
import { Writable } from 'node:stream';
import { run } from '../../cli/program.ts';

export interface Outcome {
  code: number;
  stdout: string;
  stderr: string;
  stdoutBytes: Buffer;
}

interface Surroundings {
  env?: Record<string, string | undefined>;
  /** Makes both streams look like a terminal of this width. */
  columns?: number;
}

export async function runCli(
  argv: readonly string[],
  { env = { PATH: process.env.PATH }, columns }: Surroundings = {},
): Promise<Outcome> {
  const [out, err]: Buffer[][] = [[], []];
  const collect = (chunks: Buffer[]) =>
    Object.assign(
      new Writable({
        write(chunk: Buffer, _encoding, done) {
          chunks.push(chunk);
          done();
        },
      }),
      { isTTY: columns !== undefined, columns },
    );
  const code = await run(argv, { stdout: collect(out), stderr: collect(err), env });
  const stdoutBytes = Buffer.concat(out);
  return { code, stdout: String(stdoutBytes), stderr: String(Buffer.concat(err)), stdoutBytes };
}
