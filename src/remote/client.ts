/** What OAI-PMH and SRU share: requests to one base URL, and pages of records for a reader. */
import { Policy } from "../hub/policy.js";
import { ByteWriter, utf8Text } from "../model/bytes.js";
import { parseAddress } from "./http.js";
import type { RemoteOptions } from "./options.js";
import { type Protocol, ServerResponse } from "./response.js";
import { Retrier } from "./retry.js";
import type { Part, RecordPart } from "./splitter.js";
import { elementsAt, parseXml, type XmlNode } from "./xml.js";

export type Parameters = Readonly<Record<string, string | number | undefined>>;

/** One answer with records. It has to be read before the next is asked for. */
export interface Page {
  /** Its URL, for messages. */
  readonly name: string;
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** Pages, and how far they have come. */
export interface PageSource {
  pages(): AsyncGenerator<Page, void>;
  /** The records that have come, and how many there are if the server says so. */
  readonly progress: { readonly count: number; readonly total: number | undefined };
}

/** For a record that is not to be read: a function that reports it, when its turn has come. */
export type RecordCheck = (record: RecordPart) => (() => void) | undefined;

const [LF, CR, BLANK] = [0x0a, 0x0d, 0x20];

export class Client {
  readonly base: URL;
  readonly policy: Policy;
  private readonly retrier: Retrier;

  constructor(
    address: string | { readonly href: string },
    private readonly protocol: Protocol,
    private readonly options: RemoteOptions,
  ) {
    this.base = parseAddress(address);
    this.policy = new Policy(options);
    this.retrier = new Retrier(options, this.policy);
  }

  /** The base URL's own parameters stay as they are written, and stand in place of ours. */
  request(parameters: Parameters): ServerResponse {
    const url = new URL(this.base);
    const added = Object.entries(parameters)
      .filter(([name, value]) => value !== undefined && !url.searchParams.has(name))
      .map(([name, value]) => `${name}=${encodeURIComponent(value!)}`);
    url.search = [url.search.slice(1), ...added].filter(Boolean).join("&");
    return new ServerResponse(url, this.protocol, this.options, this.retrier);
  }
}

/**
 * A page's bytes for a reader. The envelope, and each record that `check` takes out, become blanks,
 * so that a diagnostic's line and offset are still those of the server's answer.
 */
export async function* chunksOfPage(
  groups: AsyncIterable<Part[]>,
  check: RecordCheck,
): AsyncGenerator<Uint8Array> {
  const out = new ByteWriter();
  for await (const parts of groups) {
    for (const part of parts) {
      const report = part.kind === "record" ? check(part) : undefined;
      if (report) {
        yield out.written();
        out.length = 0;
        report();
      }
      const isKept = part.kind !== "other" && !report;
      out.append(
        isKept ? part.bytes : part.bytes.map((byte) => (byte === LF || byte === CR ? byte : BLANK)),
      );
    }
    yield out.written();
    out.length = 0;
  }
}

/** The protocol's own `record` element, without the data in it. */
export function wrapperOf({ bytes, dataStart, dataEnd }: RecordPart): XmlNode {
  return lenientlyParsed(utf8Text(bytes, 0, dataStart) + utf8Text(bytes, dataEnd), "record");
}

/** The element `name` of a text, or an empty one. What is ill-formed in a record is the reader's to report. */
export function lenientlyParsed(text: string, name: string): XmlNode {
  try {
    return elementsAt(parseXml(text), name)[0] ?? {};
  } catch {
    return {};
  }
}

/** How a record's data begins, without the blanks before it. Empty if it has none. */
export function openingOf({ bytes, dataStart, dataEnd }: RecordPart): string {
  let at = dataStart;
  while (at < dataEnd && bytes[at]! <= BLANK) at++;
  return utf8Text(bytes, at, Math.min(dataEnd, at + 120));
}
