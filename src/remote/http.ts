/** One GET request, with its redirects, credentials and timeout. */
import { version } from "../../package.json";
import type { Signal } from "../formats/options.js";
import { ignore } from "../hub/items.js";
import { chunksOf, toBytes } from "../hub/source.js";

import { MarcError, quote } from "../model/diagnostic.js";
import { badOption } from "../model/option-values.js";
import { isWebAddress, shownAddress } from "./address.js";
import type { HttpOptions } from "./options.js";

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 20;
const DEFAULT_TIMEOUT = 120;
/** A timer takes no more milliseconds than this. */
const LONGEST_TIMER = 2 ** 31 - 1;

export interface RequestOptions extends HttpOptions {
  readonly signal?: Signal | undefined;
}

/** A request that has failed, with what it takes to decide whether to repeat it. */
export class RequestError extends MarcError {
  constructor(
    code: "BAD_RESPONSE" | "CUT_OFF",
    message: string,
    url: URL,
    /** `unreachable` is a server that is not found, or refuses the connection. */
    readonly kind: "final" | "passing" | "unreachable",
    readonly retryAfter?: string | null,
  ) {
    super(code, message, { file: shownAddress(url.href) });
  }
}

/** The message leaves the URL out, since the password in one that is wrong cannot be found. */
export function parseAddress(address: string | { readonly href: string }): URL {
  const text = typeof address === "string" ? address : address?.href;
  if (isWebAddress(text) && URL.canParse(text)) return new URL(text);
  const advice = "in a password, write / as %2F, # as %23 and ? as %3F";
  const hasPassword = typeof text === "string" && text.includes("@");
  throw new MarcError(
    "BAD_OPTION",
    `this is no http or https URL${hasPassword ? `; ${advice}` : ""}`,
    typeof text === "string" && !hasPassword ? { file: shownAddress(text) } : {},
  );
}

/** The bytes at a URL. Nothing is sent until the first chunk is asked for. */
export async function* download(
  address: string,
  options: RequestOptions,
): AsyncGenerator<Uint8Array> {
  const request = new GetRequest(parseAddress(address), options);
  try {
    const fault = await request.send();
    if (fault) throw fault;
    yield* request.body();
  } finally {
    request.close();
  }
}

export class GetRequest {
  private readonly controller = new AbortController();
  private readonly timeout: number;
  private response!: Response;

  constructor(
    private readonly url: URL,
    private readonly options: RequestOptions,
  ) {
    const { timeout = DEFAULT_TIMEOUT, signal } = options;
    if (!(timeout > 0)) throw badOption("timeout", "a positive number of seconds", timeout);
    this.timeout = timeout;
    signal?.throwIfAborted();
    signal?.addEventListener("abort", this.close);
  }

  /** Throws if no answer comes. Returns the error for a status that is not ok, whose body can still be read. */
  async send(): Promise<RequestError | undefined> {
    const { fetch = globalThis.fetch } = this.options;
    let own = headersOf(this.options);
    for (let url = this.url, left = MOST_REDIRECTS; ; left--) {
      const init = { headers: withIdentity(own, url), signal: this.controller.signal };
      const { href } = Object.assign(new URL(url), { username: "", password: "" });
      let response = await this.waitFor(() => fetch(href, { ...init, redirect: "manual" }));
      // A browser hides where a redirect leads, and guards the credentials itself.
      if (response.type === "opaqueredirect")
        response = await this.waitFor(() => fetch(href, init));
      this.response = response;
      const location = REDIRECTS.includes(response.status)
        ? response.headers.get("location")
        : null;
      if (location === null) return response.ok ? undefined : this.statusError();

      response.body?.cancel().catch(ignore);
      const next = URL.canParse(location, href) ? new URL(location, href) : undefined;
      if (left === 0) throw this.error(`the server redirects more than ${MOST_REDIRECTS} times`);
      if (!next || !isWebAddress(next))
        throw this.error(
          `the server redirects to ${quote(shownAddress(location))}, which is no http or https URL`,
        );
      if (!isSameHost(url, next)) own = new Headers();
      else if (next.username === "")
        Object.assign(next, { username: url.username, password: url.password });
      url = next;
    }
  }

  async *body(): AsyncGenerator<Uint8Array> {
    const { body, headers } = this.response;
    const [next, close] = chunksOf((body as AsyncIterable<Uint8Array> | null) ?? []);
    let size = 0;
    try {
      for (let chunk; (chunk = await this.waitFor(next, size)); size += chunk.length)
        yield toBytes(chunk);
    } finally {
      close(true).catch(ignore);
    }
    // A caller's `fetch` may not check this. The length of a compressed body is not that of its chunks.
    if (!headers.has("content-encoding") && size < Number(headers.get("content-length")))
      throw this.cutOff(size, `${headers.get("content-length")} were announced`);
  }

  /** Gives up what has not been read. Call it however the request ends. */
  readonly close = (): void => {
    this.options.signal?.removeEventListener("abort", this.close);
    this.controller.abort();
  };

  /** Only waiting for the server counts as silence. `size` is how much of the body has come. */
  private async waitFor<Result>(work: () => Promise<Result>, size?: number): Promise<Result> {
    const { signal } = this.controller;
    let stop!: () => void;
    const stopped = new Promise<never>((_, reject) => (stop = reject));
    const timer = setTimeout(stop, Math.min(this.timeout * 1000, LONGEST_TIMER));
    signal.addEventListener("abort", stop);
    try {
      signal.throwIfAborted();
      return await Promise.race([work(), stopped]);
    } catch (error) {
      this.options.signal?.throwIfAborted();
      const { reason, isUnreachable } = causeOf(error, this.timeout);
      if (size !== undefined) throw this.cutOff(size, reason);
      throw this.error(`no answer came: ${reason}`, isUnreachable ? "unreachable" : "passing");
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", stop);
    }
  }

  private statusError(): RequestError {
    const { status, statusText, headers } = this.response;
    const isPassing = status === 408 || status === 429 || (status >= 500 && status !== 501);
    const message = `the server answered ${`${status} ${statusText}`.trim()}`;
    const kind = isPassing ? "passing" : "final";
    return new RequestError("BAD_RESPONSE", message, this.url, kind, headers.get("retry-after"));
  }

  private cutOff(size: number, reason: string): RequestError {
    return new RequestError(
      "CUT_OFF",
      `the answer ends early, after ${size} bytes: ${reason}`,
      this.url,
      "passing",
    );
  }

  private error(message: string, kind: RequestError["kind"] = "final"): RequestError {
    return new RequestError("BAD_RESPONSE", message, this.url, kind);
  }
}

function headersOf({ headers }: HttpOptions): Headers {
  try {
    return new Headers(headers);
  } catch {
    // The platform's message would quote the value, which may be a secret.
    throw new MarcError(
      "BAD_OPTION",
      `a header is a name, a colon and a value, in ASCII and on one line`,
    );
  }
}

/** Adds the User-Agent, and the URL's user and password. */
function withIdentity(own: Headers, { username, password }: URL): Record<string, string> {
  const headers: Record<string, string> = {};
  own.forEach((value, name) => (headers[name] = value));
  headers["user-agent"] = `${headers["user-agent"] ?? ""} marchub/${version}`.trim();
  if (username === "" && password === "") return headers;
  // A URL holds only ASCII. Each escape is a byte, as is each character that `btoa` takes.
  const text = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return { authorization: `Basic ${btoa(text)}`, ...headers };
}

/** A move from http to https on the usual ports stays with the host. Any other change leaves it. */
function isSameHost(from: URL, to: URL): boolean {
  return (
    from.origin === to.origin ||
    (from.host === to.host && to.port === "" && to.protocol === "https:")
  );
}

/** `error` is undefined after a timeout. Node's `fetch` says only "fetch failed", and has a `cause`. */
function causeOf(error: unknown, timeout: number) {
  if (error === undefined)
    return { reason: `the server was silent for ${timeout} s`, isUnreachable: false };
  const { cause = error } = Object(error) as { cause?: unknown };
  const { code = "", message } = Object(cause) as { code?: string; message?: string };
  const isUnreachable =
    /^(ENOTFOUND|ECONNREFUSED|ERR_SSL|ERR_TLS)|CERT|SIGNATURE/.test(code) || message === "bad port";
  return { reason: (message?.trim() ?? "") || code || String(cause), isUnreachable };
}
