import type { ReadOptions } from "../formats/options.js";

/** The platform's `fetch`. It is looked up, so that a program compiles with any platform's types. */
export type Fetch = typeof globalThis extends { fetch: infer Own }
  ? Own
  : (url: string, init: object) => Promise<object>;

/** How a URL is fetched. */
export interface HttpOptions {
  /** Sent with each request, but not after a redirect to another host. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** How many seconds the server may stay silent. Default: 120. */
  readonly timeout?: number | undefined;
  /** In place of the platform's `fetch`, as for a proxy or a test. */
  readonly fetch?: Fetch | undefined;
}

/** The options that `harvest` and `search` share. */
export interface RemoteOptions extends ReadOptions, HttpOptions {
  /** How often a request is repeated after a timeout, a 429, a 5XX or a cut-off page. Default: 5. */
  readonly retries?: number | undefined;
}
