/** One GET request, with its redirects, credentials and timeout. */
import { version } from "../../package.json";
import type { Signal } from "../formats/options.js";
import { ignore } from "../hub/items.js";
import { chunksOf, toBytes } from "../hub/source.js";
import { MarcError, quote } from "../model/diagnostic.js";
import { badOption } from "../model/option-values.js";
import { isHttpUrl, isSoundUrl, redactUrl } from "./url.js";
import type { HttpOptions } from "./options.js";

const REDIRECTS = [301, 302, 303, 307, 308];
const PARTIAL = 206;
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
    readonly kind: "final" | "transient" | "unreachable",
    readonly retryAfter?: string | null,
  ) {
    super(code, message, { file: redactUrl(url.href) });
  }
}

export function parseUrl(address: string | { readonly href: string }): URL {
  const text = typeof address === "string" ? address : String(address?.href);
  if (isHttpUrl(text) && isSoundUrl(text)) return new URL(text);
  const fault = "this is no http or https URL";
  if (!text.includes("@")) throw new MarcError("BAD_OPTION", fault, { file: redactUrl(text) });
  // It is not shown, since a password in it may stand anywhere.
  const advice = "in a password write / as %2F, # as %23 and ? as %3F, and after the host @ as %40";
  throw new MarcError("BAD_OPTION", `${fault}; ${advice}`);
}

export function withoutCredentials(url: URL): string {
  return Object.assign(new URL(url), { username: "", password: "" }).href;
}

/** The bytes at a URL. Nothing is sent until the first chunk is asked for. */
export async function* download(
  address: string,
  options: RequestOptions,
): AsyncGenerator<Uint8Array> {
  const request = new GetRequest(parseUrl(address), options);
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
      const href = withoutCredentials(url);
      let response = await this.waitFor(() => fetch(href, { ...init, redirect: "manual" }));
      // A browser hides where a redirect leads, so it follows that without the credentials.
      if (response.type === "opaqueredirect")
        response = await this.waitFor(() => fetch(href, { signal: init.signal }));
      this.response = response;
      const location = REDIRECTS.includes(response.status)
        ? response.headers.get("location")
        : null;
      if (location === null)
        return response.ok && response.status !== PARTIAL ? undefined : this.statusError(url);

      response.body?.cancel().catch(ignore);
      const next = URL.canParse(location, href) ? new URL(location, href) : undefined;
      if (left === 0) throw this.error(`the server redirects more than ${MOST_REDIRECTS} times`);
      if (!next || !isHttpUrl(next))
        throw this.error(
          `the server redirects to ${quote(redactUrl(location))}, which is no http or https URL`,
        );
      if (!keepsCredentials(url, next)) own = new Headers();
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
      throw this.error(`no answer came: ${reason}`, isUnreachable ? "unreachable" : "transient");
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", stop);
    }
  }

  /** `last` is where the redirects have led. */
  private statusError(last: URL): RequestError {
    const { status, statusText, headers } = this.response;
    const isTransient = status === 408 || status === 429 || (status >= 500 && status !== 501);
    const isElsewhere = last.origin !== this.url.origin;
    const server = isElsewhere ? `${last.host}, to which the server redirects,` : "the server";
    const advice = isElsewhere
      ? "no password follows a redirect, so name that host"
      : "it wants a password in the URL, or a header";
    const message = `${server} answered ${`${status} ${statusText}`.trim()}${status === 401 ? `; ${advice}` : ""}`;
    const kind = isTransient ? "transient" : "final";
    return new RequestError("BAD_RESPONSE", message, this.url, kind, headers.get("retry-after"));
  }

  private cutOff(size: number, reason: string): RequestError {
    return new RequestError(
      "CUT_OFF",
      `the answer ends early, after ${size} bytes: ${reason}`,
      this.url,
      "transient",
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

/** Within an origin, and from http to https on the usual ports of one host. */
function keepsCredentials(from: URL, to: URL): boolean {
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
