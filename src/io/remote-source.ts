// A file on a web server, and how to ask for it.
import { IdlError } from '../core/errors.js';
import { ANYTHING, SECONDS, checkOptions, integer } from '../core/options.js';

/** The options of `remoteSource`. */
export interface RemoteOptions {
  /** Sent to the URL's own origin alone, and not after a redirect to another. */
  headers?: Record<string, string>;
  /** Ends the requests, now and later, with the code `ABORTED`. */
  signal?: AbortSignal;
  /** The seconds for which a server may stay silent; 30 by default, and 0 for no limit. */
  timeout?: number;
  /** How often a request is made again after a lost connection or a passing refusal; 3 by default. */
  retries?: number;
}

/** From `remoteSource`. It shows no secret when it is printed. */
export class RemoteSource {
  /** The URL without its user, password and query. */
  readonly name: string;
  readonly #request: RemoteRequest;

  /** @internal */
  constructor(request: RemoteRequest) {
    this.#request = request;
    this.name = request.name;
  }

  /** @internal */
  request(): RemoteRequest {
    return this.#request;
  }
}

export interface RemoteRequest extends Omit<RemoteOptions, 'headers'> {
  name: string;
  url: URL;
  headers: Headers;
}

export function isWebAddress(value: unknown): boolean {
  return typeof value === 'string' && /^https?:\/\//i.test(value);
}

/** The engine's own errors would quote the secret. */
function quietly<Result>(problem: string, make: () => Result): Result {
  try {
    return make();
  } catch {
    throw new IdlError('INVALID_ARGUMENT', problem);
  }
}

/**
 * A source for any routine that reads: a URL with its headers and limits. A user and password in it become Basic authentication.
 *
 * @example
 * ```ts
 * const source = remoteSource('https://example.org/sst.nc', { headers: { Authorization: 'Bearer TOKEN' } });
 * ```
 */
export function remoteSource(address: string | URL, options: RemoteOptions = {}): RemoteSource {
  checkOptions('remoteSource', options, {
    headers: ANYTHING,
    signal: ['an AbortSignal', (value) => value instanceof AbortSignal],
    timeout: SECONDS,
    retries: integer(0, 100),
  });
  const url = quietly('the URL is not valid', () => new URL(address));
  const name = url.origin === 'null' ? `a ${url.protocol} URL` : url.origin + url.pathname;
  const headers = quietly(`${name}: a header's name or value is not valid`, () => new Headers(options.headers));
  if ((url.username || url.password) && !headers.has('Authorization')) {
    const bytes = `${url.username}:${url.password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
    headers.set('Authorization', `Basic ${btoa(bytes)}`);
  }
  url.username = url.password = '';
  return new RemoteSource({ ...options, name, url, headers });
}
