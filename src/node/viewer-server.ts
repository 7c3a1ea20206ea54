// Serves the viewer's page and some named files, to this machine alone.
import fs from 'node:fs';
import { type IncomingMessage, type ServerResponse, createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { basename, dirname, extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { IdlError } from '../core/errors.js';
import { absolutePath, systemName } from './file-names.js';

const LOOPBACK = '127.0.0.1';
const PAGE_TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
};

/** No other site may embed what is served, or take a data file for a page. */
const GUARDS = {
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
  'Cache-Control': 'no-cache',
};

/** The first and the last byte. Undefined for a header that is to be ignored, such as one of several ranges. */
function rangeOf(header: string | undefined, size: number): [number, number] | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (!first) return last ? [Math.max(0, size - Number(last)), size - 1] : undefined;
  return last && Number(last) < Number(first)
    ? undefined
    : [Number(first), Math.min(size - 1, last ? Number(last) : Infinity)];
}

async function sendFile(
  { method, headers }: IncomingMessage,
  response: ServerResponse,
  path: string,
  type: string,
): Promise<void> {
  const file = await fs.promises.open(systemName(path));
  try {
    const { size, mtimeMs } = await file.stat();
    const tag = `"${size}-${mtimeMs}"`;
    const range = (headers['if-range'] ?? tag) === tag ? rangeOf(headers.range, size) : undefined;
    const [start, end] = range ?? [0, size - 1];
    if (range && start > end) return void response.writeHead(416, { 'Content-Range': `bytes */${size}` }).end();
    response.writeHead(range ? 206 : 200, {
      ...{ 'Content-Type': type, 'Content-Length': end - start + 1, 'Accept-Ranges': 'bytes', ETag: tag },
      ...(range && { 'Content-Range': `bytes ${start}-${end}/${size}` }),
    });
    if (method === 'HEAD' || size === 0) response.end();
    else await pipeline(file.createReadStream({ start, end, autoClose: false }), response);
  } finally {
    await file.close();
  }
}

/** Gives the address of the page. A port of 0 is any that is free. It serves for the life of the process. */
export async function serveViewer(paths: string[], port: number): Promise<string> {
  const page = join(dirname(createRequire(import.meta.url).resolve('idlkit/package.json')), 'dist', 'viewer');
  const named = paths.map((path, i) => ({ path, url: `files/${i}/${basename(path).replace(/[^\w.+-]/g, '_')}` }));
  // A request is only ever looked up, and never made into a path.
  const routes = new Map<string, [path: string, type: string]>([
    ...['', ...fs.readdirSync(page)].map(
      (name) =>
        [`/${name}`, [join(page, name || 'index.html'), PAGE_TYPES[extname(name || 'index.html')] ?? 'text/plain']] as [
          string,
          [string, string],
        ],
    ),
    ...named.map(
      ({ path, url }) => [`/${url}`, [absolutePath(path), 'application/octet-stream']] as [string, [string, string]],
    ),
  ]);
  const server = createServer((request, response) => {
    const refuse = (status: number, text: string): void =>
      void response.writeHead(status, { 'Content-Type': 'text/plain' }).end(`${text}\n`);
    for (const [name, value] of Object.entries(GUARDS)) response.setHeader(name, value);
    const [own, route] = [(server.address() as AddressInfo).port, (request.url ?? '').split('?')[0]];
    // Another name is that of a site which has pointed itself at this machine.
    if (
      ![LOOPBACK, 'localhost'].some(
        (name) => new URL(`http://${name}:${own}`).host === request.headers.host?.toLowerCase(),
      )
    )
      return refuse(403, `The viewer answers only to ${LOOPBACK}:${own}`);
    if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'The viewer only reads');
    if (route === '/files.json')
      return void response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(named));
    const found = routes.get(route);
    if (!found) return refuse(404, 'There is no such file');
    sendFile(request, response, ...found).catch(() =>
      response.headersSent ? response.destroy() : refuse(404, 'The file cannot be read'),
    );
  });
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, LOOPBACK, resolve)).catch(
    (cause: NodeJS.ErrnoException) => {
      throw new IdlError(
        'IO',
        `port ${port}: ${cause.code === 'EADDRINUSE' ? 'it is in use' : `cannot listen: ${cause.code}`}; --port picks another`,
        { cause },
      );
    },
  );
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
