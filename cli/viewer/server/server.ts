/** Serves the page and answers its questions, to this machine and to the holder of a token alone. */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { encode } from '@msgpack/msgpack';
import { InputError } from '../../../captures/input-error.ts';
import { answer, BadQuery, isQuestion } from './answers.ts';
import { assetAt } from './assets.ts';
import { Outdated, type Session } from './session.ts';

export interface Viewer {
  /** With the token. */
  readonly url: string;
  close(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';
const TOKEN_BYTES = 16;
const HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

/** Port 0 is any that is free. */
export async function serve(session: Session, port: number): Promise<Viewer> {
  const token = randomBytes(TOKEN_BYTES).toString('hex');
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    respond(request, response, session, token).catch((error: unknown) => {
      send(response, ...failureOf(error));
    });
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const { code = 'error' } = error as NodeJS.ErrnoException;
    throw new InputError(
      `Port ${port} ${code === 'EADDRINUSE' ? 'is in use' : `cannot be listened on (${code})`}.`,
      'Give another --port, or leave it out to take any that is free.',
    );
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

async function respond(
  request: IncomingMessage,
  response: ServerResponse,
  session: Session,
  token: string,
): Promise<void> {
  const [, path = '', search] = /^\/([^?]*)\??(.*)$/.exec(request.url ?? '') ?? [];
  const query = Object.fromEntries(new URLSearchParams(search));
  const refusal = refusalOf(request, query.token, token);
  if (refusal) {
    send(response, 403, refusal);
    return;
  }
  const route = `${request.method ?? ''} ${path}`;
  const asset = request.method === 'GET' && (await assetAt(path, token));
  if (asset) {
    send(response, 200, asset.body, asset.type);
  } else if (route === 'GET status') {
    response.writeHead(200, { 'Content-Type': 'text/event-stream' });
    const stop = session.subscribe((status) =>
      response.write(`data: ${JSON.stringify(status)}\n\n`),
    );
    response.on('close', stop);
  } else if (route === 'POST pause' || route === 'POST resume') {
    session.update({ isPaused: path === 'pause' });
    send(response, 200, '');
  } else if (request.method === 'GET' && isQuestion(path)) {
    const result = await session.use(Number(query.revision), (shown) => answer(path, query, shown));
    send(response, 200, encode(result, { ignoreUndefined: true }), 'application/msgpack');
  } else {
    send(response, 404, 'The viewer has no such page.');
  }
}

/** A foreign Host is how a site reaches a local server by pointing its own name at it. */
function refusalOf(
  { headers: { host, origin }, socket }: IncomingMessage,
  given: string | undefined,
  token: string,
): string | null {
  const ownHosts = [LOOPBACK, 'localhost'].map(
    (name) => new URL(`http://${name}:${socket.localPort ?? 0}`).host,
  );
  if (host === undefined || !ownHosts.includes(host))
    return `The viewer answers only as ${ownHosts.join(' or ')}.`;
  if (origin !== undefined && origin !== `http://${host}`)
    return 'The viewer answers only its own page.';
  const [offered, wanted] = [Buffer.from(given ?? ''), Buffer.from(token)];
  if (offered.length === wanted.length && timingSafeEqual(offered, wanted)) return null;
  return 'Open the whole address that "panelscope view" printed, with its token.';
}

function failureOf(error: unknown): [status: number, text: string] {
  if (error instanceof BadQuery) return [400, error.message];
  if (error instanceof Outdated) return [409, error.message];
  if (error instanceof InputError) return [422, error.message];
  return [500, `panelscope hit a bug of its own: ${String(error)}`];
}

function send(
  response: ServerResponse,
  status: number,
  body: string | Uint8Array,
  type = 'text/plain; charset=utf-8',
): void {
  response.writeHead(status, { 'Content-Type': type }).end(body);
}
