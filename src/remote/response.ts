/** One answer of an OAI-PMH or SRU server. It is asked for again until it has come whole. */
import { savedText } from "../hub/saved-text.js";
import { DEFAULT_MAX_RECORD_SIZE } from "../hub/settings.js";
import { MarcError, quote } from "../model/diagnostic.js";
import { limitError } from "../model/remedy.js";
import { redactUrl } from "./url.js";
import { GetRequest, RequestError } from "./http.js";
import type { RemoteOptions } from "./options.js";
import type { Retrier } from "./retry.js";
import { type Part, ResponseSplitter } from "./splitter.js";
import { elementsAt, parseXml, type XmlNode } from "./xml.js";

/** A page up to this size is held until it is whole. A larger one is given as it comes. */
const MOST_HELD = 16 << 20;

export interface Protocol {
  readonly name: string;
  /** The local names that the root may have. */
  readonly roots: readonly string[];
  /** The path from the root to its errors, which an answer with the status 4XX may hold too. */
  readonly errors: string;
}

export class ProtocolResponse {
  /** The root element without the records. It is there before the last parts are given. */
  envelope: XmlNode | undefined;
  /** The seconds since the start of the first try whose records are given. */
  duration = 0;
  readonly name: string;
  private started = 0;
  /** The records that have been given before the page was whole. */
  private readonly given = new RecordDigest();

  constructor(
    private readonly url: URL,
    private readonly protocol: Protocol,
    private readonly options: RemoteOptions,
    private readonly retrier: Retrier,
  ) {
    this.name = redactUrl(url.href);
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
    if (this.given.count === 0) this.started = Date.now();
    const request = new GetRequest(this.url, this.options);
    try {
      const badStatus = await request.send();
      this.retrier.hasAnswered = true;
      if (badStatus?.kind === "transient") throw badStatus;
      try {
        const { envelope, held } = yield* this.receive(request);
        if (badStatus && elementsAt(envelope, this.protocol.errors).length === 0) throw badStatus;
        [this.envelope, this.duration] = [envelope, (Date.now() - this.started) / 1000];
        yield held;
      } catch (error) {
        // Unless the body holds an error of the protocol's, the status says more than its faults do.
        throw error instanceof MarcError ? (badStatus ?? error) : error;
      }
    } finally {
      request.close();
    }
  }

  /** Gives the parts that cannot be held, and returns the rest. */
  private async *receive(request: GetRequest) {
    const splitter = new ResponseSplitter();
    const repeats = new RecordDigest();
    const held: Part[] = [];
    let isRepeating = this.given.count > 0;
    let room = isRepeating ? 0 : MOST_HELD;

    for await (const chunk of request.body()) {
      for (const part of splitter.push(chunk)) {
        if (!isRepeating) held.push(part);
        else if (repeats.add(part) === this.given.count) {
          if (repeats.hash !== this.given.hash) throw this.changed();
          isRepeating = false;
        }
      }
      this.check(splitter);
      if ((room -= chunk.length) >= 0) continue;
      // What follows the last record waits, since another try would bring it again.
      const ready = held.splice(0, held.findLastIndex(({ kind }) => kind === "record") + 1);
      for (const part of ready) this.given.add(part);
      if (ready.length > 0) yield ready;
    }

    const { root, rest, isComplete } = splitter;
    if (root === undefined && /^\s*[^<\s]/.test(rest))
      throw this.notProtocol(`it starts with ${quote(rest.trim())}`);
    if (!isComplete)
      throw new RequestError(
        "CUT_OFF",
        "the answer ends before its XML does",
        this.url,
        "transient",
      );
    if (isRepeating) throw this.changed();
    return { envelope: this.parse(splitter.envelope.written(), root!), held };
  }

  private check({ root, fault, size }: ResponseSplitter): void {
    const { maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = this.options;
    if (root !== undefined && !this.protocol.roots.includes(root))
      throw this.notProtocol(
        root.toLowerCase() === "html" ? "it is a web page" : `its root is <${root}>`,
      );
    if (fault) throw this.error("BAD_XML", `the answer is damaged outside its records: ${fault}`);
    if (size <= maxRecordSize) return;
    const problem = `a part of the answer goes on for more than ${maxRecordSize} bytes`;
    throw limitError("RECORD_TOO_LARGE", problem, "maxRecordSize", { file: this.name });
  }

  private parse(bytes: Uint8Array, root: string): XmlNode {
    try {
      // Both protocols demand UTF-8. Any other bytes are most likely Windows-1252.
      const document = parseXml(savedText(bytes).text);
      // A root that is itself a list of errors is kept, so that their path leads to them.
      const isErrors = this.protocol.errors.startsWith(`${root}/`);
      return isErrors ? document : (elementsAt(document, root)[0] ?? {});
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

/** Tells whether two tries have brought the same records, without holding them. */
class RecordDigest {
  count = 0;
  /** FNV-1a. */
  hash = 0;

  /** Returns the count. */
  add({ kind, bytes }: Part): number {
    if (kind !== "record") return this.count;
    for (let at = 0; at < bytes.length; at++)
      this.hash = Math.imul(this.hash ^ bytes[at]!, 0x1000193);
    return ++this.count;
  }
}
