/** One answer of an OAI-PMH or SRU server. It is asked for again until it has come whole. */
import { byteText, utf8Text } from "../model/bytes.js";
import { MarcError, quote } from "../model/diagnostic.js";
import { limitError } from "../model/remedy.js";
import { shownAddress } from "./address.js";
import { GetRequest, RequestError } from "./http.js";
import type { RemoteOptions } from "./options.js";
import type { Retrier } from "./retry.js";
import { type Part, ResponseSplitter } from "./splitter.js";
import { elementsAt, parseXml, type XmlNode } from "./xml.js";

/** A page up to this size is held until it is whole. A larger one is passed on as it comes. */
const MOST_HELD = 16 << 20;
const DEFAULT_MAX_RECORD_SIZE = 64 << 20;

export interface Protocol {
  readonly name: string;
  /** The local names that the root may have. */
  readonly roots: readonly string[];
  /** The path from the root to its errors, which an answer with the status 4XX may hold too. */
  readonly errors: string;
}

export class ServerResponse {
  /** The root element without the records. It is there before the last parts are given. */
  envelope: XmlNode | undefined;
  /** How long the try that succeeded took, in seconds. */
  duration = 0;
  readonly name: string;
  /** The records that earlier tries have passed on: how many, and a hash of them all. */
  private given = { count: 0, hash: 0 };

  constructor(
    private readonly url: URL,
    private readonly protocol: Protocol,
    private readonly options: RemoteOptions,
    private readonly retrier: Retrier,
  ) {
    this.name = shownAddress(url.href);
  }

  /** Gives each part once, however many tries that takes. */
  async *parts(): AsyncGenerator<Part[], void> {
    for (let tries = 1; ; tries++) {
      try {
        return yield* this.attempt();
      } catch (error) {
        await this.retrier.wait(error, tries);
      }
    }
  }

  error(code: string, message: string): MarcError {
    return new MarcError(code, message, { file: this.name });
  }

  private async *attempt(): AsyncGenerator<Part[], void> {
    const started = Date.now();
    const request = new GetRequest(this.url, this.options);
    try {
      const badStatus = await request.send();
      this.retrier.hasAnswered = true;
      if (badStatus?.kind === "passing") throw badStatus;
      try {
        const { envelope, held } = yield* this.receive(request);
        if (badStatus && elementsAt(envelope, this.protocol.errors).length === 0) throw badStatus;
        [this.envelope, this.duration] = [envelope, (Date.now() - started) / 1000];
        yield held;
      } catch (error) {
        throw error instanceof MarcError ? (badStatus ?? error) : error;
      }
    } finally {
      request.close();
    }
  }

  /** Gives the parts that cannot be held, and returns the rest. */
  private async *receive(request: GetRequest) {
    const { maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = this.options;
    const splitter = new ResponseSplitter();
    const earlier = this.given;
    const seen = { count: 0, hash: 0 };
    const note = (part: Part) => {
      if (part.kind === "record")
        [seen.count, seen.hash] = [seen.count + 1, hashOf(part.bytes, seen.hash)];
    };
    const held: Part[] = [];
    let size = 0;
    let isLarge = earlier.count > 0;

    for await (const chunk of request.body()) {
      for (const part of splitter.push(chunk)) {
        if (seen.count >= earlier.count) held.push(part);
        else {
          note(part);
          if (seen.count === earlier.count && seen.hash !== earlier.hash) throw this.changed();
        }
      }
      if (splitter.root !== undefined && !this.protocol.roots.includes(splitter.root))
        throw this.notProtocol(
          splitter.root.toLowerCase() === "html"
            ? "it is a web page"
            : `its root is <${splitter.root}>`,
        );
      if (splitter.size > maxRecordSize) {
        const problem = `a part of the answer goes on for more than ${maxRecordSize} bytes`;
        throw limitError("RECORD_TOO_LARGE", problem, "maxRecordSize", { file: this.name });
      }
      isLarge ||= (size += chunk.length) > MOST_HELD;
      // What follows the last record waits, since another try would bring it again.
      const end = isLarge ? held.findLastIndex(({ kind }) => kind === "record") + 1 : 0;
      if (end === 0) continue;
      const ready = held.splice(0, end);
      ready.forEach(note);
      this.given = { ...seen };
      yield ready;
    }

    const { root, rest, isComplete } = splitter;
    if (root === undefined && /^\s*[^<\s]/.test(rest))
      throw this.notProtocol(`it starts with ${quote(rest.trim())}`);
    if (!isComplete)
      throw new RequestError("CUT_OFF", "the answer ends before its XML does", this.url, "passing");
    if (seen.count < earlier.count) throw this.changed();
    return { envelope: this.parse(splitter.envelope.written(), root!), held };
  }

  private parse(bytes: Uint8Array, root: string): XmlNode {
    const label = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/.exec(
      byteText(bytes, 0, Math.min(bytes.length, 100)),
    );
    try {
      const document = parseXml(label ? new TextDecoder(label[1]).decode(bytes) : utf8Text(bytes));
      return root === "diagnostics" ? document : (elementsAt(document, root)[0] ?? {});
    } catch (error) {
      throw this.error("BAD_XML", `the answer cannot be read: ${(error as Error).message}`);
    }
  }

  private notProtocol(evidence: string): MarcError {
    return this.error("BAD_RESPONSE", `the answer is not ${this.protocol.name}: ${evidence}`);
  }

  private changed(): MarcError {
    const fault = `the page broke off after ${this.given.count} records, and has others when it is asked for again`;
    return this.error("CUT_OFF", fault);
  }
}

/** FNV-1a, going on from an earlier hash. */
function hashOf(bytes: Uint8Array, hash: number): number {
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at]!, 0x1000193);
  return hash;
}
