/**
 * Splits an OAI-PMH or SRU response, as it arrives, into its records and the envelope around them.
 * Both have a root, a list in it, and in that a `record` for each record, with the data in a child.
 * The data is passed over, and left to the formats' readers.
 */
import {
  endOf,
  LESS_THAN,
  sectionAt,
  SLASH,
  type Token,
  tokenAt,
} from "../formats/shared/xml/markup.js";
import { standsAt } from "../formats/shared/text/lines.js";
import { ByteWriter, utf8Text } from "../model/bytes.js";

const LISTS = ["ListRecords", "records"];
const DATA_HOLDERS = ["metadata", "recordData"];

/** A stretch of the response. The parts in order are all of it, up to the root's end tag. */
export type Part =
  | RecordPart
  /** `frame` is what a reader needs around the records: the prologue, and the root's and the list's tags. */
  | { readonly kind: "frame" | "other"; readonly bytes: Uint8Array };

export interface RecordPart {
  readonly kind: "record";
  readonly bytes: Uint8Array;
  /** Where in `bytes` its data starts and ends. They are equal if it has none. */
  readonly dataStart: number;
  readonly dataEnd: number;
}

export class ResponseSplitter {
  /** The root's local name, once it has come. */
  root: string | undefined;
  isComplete = false;
  /** All that has come outside the records. */
  readonly envelope = new ByteWriter();

  private readonly buffer = new ByteWriter();
  private readonly open: Token[] = [];
  /** In `buffer`: where the current part starts, and how far it has been read. */
  private start = 0;
  private at = 0;
  private record: { dataStart: number; dataEnd: number; isInData: boolean } | undefined;

  /** How many bytes are held: the envelope, and a part that has not ended. */
  get size(): number {
    return this.envelope.length + this.buffer.length - this.start;
  }

  /** How what has not been read begins. */
  get rest(): string {
    return utf8Text(this.buffer.written().subarray(this.start, this.start + 200));
  }

  /** The parts that this chunk completes. */
  push(chunk: Uint8Array): Part[] {
    const { buffer, start } = this;
    if (this.isComplete) return [];
    buffer.bytes.copyWithin(0, start, buffer.length);
    [buffer.length, this.at, this.start] = [buffer.length - start, this.at - start, 0];
    buffer.append(chunk);

    const bytes = buffer.written();
    const parts: Part[] = [];
    while (!this.isComplete && this.at < bytes.length && this.passData(bytes)) {
      const token = tokenAt(bytes, this.at);
      if (!token) break;
      this.at = token.end;
      const part = this.read(token, bytes);
      if (!part) continue;
      parts.push(part);
      this.start = this.at;
    }
    return parts;
  }

  /** Returns the part that this token ends, if any. */
  private read(token: Token, bytes: Uint8Array): Part | undefined {
    const { open } = this;
    const { kind, localName } = token;
    const isStart = kind === "open" || kind === "empty";
    // How many elements stand around the token. An end tag without a start tag closes nothing.
    const closed = kind === "close" ? open.findLastIndex(({ name }) => name === token.name) : -1;
    if (closed >= 0) open.length = closed;
    const depth = open.length;
    if (kind === "open") open.push(token);

    if (isStart && depth === 0) this.root = localName;
    if (isStart && depth === 2 && localName === "record" && LISTS.includes(open[1]!.localName))
      this.record = { dataStart: 0, dataEnd: 0, isInData: false };
    if (kind === "open" && depth === 3 && this.record && DATA_HOLDERS.includes(localName)) {
      const offset = this.at - this.start;
      this.record = { dataStart: offset, dataEnd: offset, isInData: true };
    }
    this.isComplete = this.root !== undefined && open.length === 0;
    if (this.record && open.length > 2) return undefined;

    const { record } = this;
    const own = bytes.slice(this.start, this.at);
    this.record = undefined;
    if (record)
      return { kind: "record", bytes: own, dataStart: record.dataStart, dataEnd: record.dataEnd };
    this.envelope.append(own);
    return {
      kind: depth === 0 || (depth === 1 && LISTS.includes(localName)) ? "frame" : "other",
      bytes: own,
    };
  }

  /** HOT. Moves on to the end tag of a record's data. Returns false if that has not come. */
  private passData(bytes: Uint8Array): boolean {
    const { record } = this;
    if (!record?.isInData) return true;
    const endTag = `</${this.open.at(-1)!.name}`;
    for (let at = this.at; (at = bytes.indexOf(LESS_THAN, at)) >= 0;) {
      this.at = at;
      if (at + Math.max(endTag.length + 1, "<![CDATA[".length) > bytes.length) return false;
      const isEnd = bytes[at + 1] === SLASH && standsAt(bytes, at, endTag);
      if (isEnd && /[\s>]/.test(String.fromCharCode(bytes[at + endTag.length]!))) {
        [record.dataEnd, record.isInData] = [at - this.start, false];
        return true;
      }
      const section = sectionAt(bytes, at);
      at = section ? endOf(bytes, section.close, at + section.open.length, bytes.length) : at + 1;
      if (at < 0) return false;
    }
    this.at = bytes.length;
    return false;
  }
}
