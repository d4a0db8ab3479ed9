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
import { RECORD_HOLDERS } from "../formats/shared/xml/document.js";
import { standsAt } from "../formats/shared/text/lines.js";
import { ByteWriter, utf8Text } from "../model/bytes.js";
import { quote } from "../model/diagnostic.js";

const EXCLAMATION_MARK = 0x21;
const LISTS = ["ListRecords", "records"];
const RECORD_DEPTH = 2;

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
  /** The first markup that leaves in doubt where the records are. */
  fault: string | undefined;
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
    this.fault ??= this.faultAt(token, closed, bytes);
    if (closed >= 0) open.length = closed;
    const depth = open.length;
    if (kind === "open") open.push(token);

    if (isStart && depth === 0) this.root = localName;
    if (
      isStart &&
      depth === RECORD_DEPTH &&
      localName === "record" &&
      LISTS.includes(open[1]!.localName)
    )
      this.record = { dataStart: 0, dataEnd: 0, isInData: false };
    if (
      kind === "open" &&
      depth === RECORD_DEPTH + 1 &&
      this.record &&
      RECORD_HOLDERS.includes(localName)
    ) {
      const offset = this.at - this.start;
      this.record = { dataStart: offset, dataEnd: offset, isInData: true };
    }
    this.isComplete = this.root !== undefined && open.length === 0;
    if (this.record && open.length > RECORD_DEPTH) return undefined;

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

  /** `closed` is the depth of the element that the token closes, or -1. Within a record its reader judges. */
  private faultAt(token: Token, closed: number, bytes: Uint8Array): string | undefined {
    const { open, record } = this;
    const { kind, name, localName } = token;
    if (record && !(closed >= 0 && closed < RECORD_DEPTH)) return undefined;
    if (kind === "bad")
      return `the markup ${quote(utf8Text(bytes, this.start, token.end))} is ill-formed`;
    if (kind === "close" && closed < 0) return `</${name}> has no start tag`;
    if (kind === "close" && closed < open.length - 1)
      return `<${open[closed + 1]!.name}> is never closed`;
    const isInList = open.length > RECORD_DEPTH && LISTS.includes(open[1]!.localName);
    return isInList && localName === "record"
      ? `a record stands within <${open[RECORD_DEPTH]!.name}>`
      : undefined;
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
      const section = bytes[at + 1] === EXCLAMATION_MARK ? sectionAt(bytes, at) : undefined;
      at = section ? endOf(bytes, section.close, at + section.open.length, bytes.length) : at + 1;
      if (at < 0) return false;
    }
    this.at = bytes.length;
    return false;
  }
}
