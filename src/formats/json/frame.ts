/**
 * Finds the records in JSON: one object, an array, one a line, or objects back to back. It follows
 * only brackets and strings; `JSON.parse` judges the rest.
 */
import { utf8Text } from "../../model/bytes.js";
import { MarcError } from "../../model/diagnostic.js";
import type { Found, ReadContext, Window } from "../codec.js";
import { CR, LF, skipFiller } from "../text/lines.js";

const QUOTE = 0x22;
const COMMA = 0x2c;
const OPEN_LIST = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
/** Opens each text of a JSON text sequence (RFC 7464). */
const RECORD_SEPARATOR = 0x1e;

/** How far past a bracket the look for a record's opening goes. */
const LOOKAHEAD = 160;
const RECORD_OPENING = /^\{\s*"(?:leader"|fields"|type"\s*:\s*"marc-hash")/;
/** mrrc writes each record as an array whose first item holds only the leader. */
const ARRAY_RECORD = /^\[\s*\{\s*"leader"\s*:\s*"(?:[^"\\]|\\.)*"\s*\}/;

export class JsonFramer {
  /** Outside any array; or in one, after its bracket, a record or a comma. */
  state: "top" | "opened" | "record" | "comma" = "top";
  private readonly context: ReadContext;

  constructor(context: ReadContext) {
    this.context = context;
  }

  /** `scan` is the fast path, tried at the start of each record. */
  find(input: Window, scan: (input: Window) => Found | undefined): Found | undefined {
    while (skipFiller(input)) {
      const byte = input.bytes[input.start];
      if (byte === OPEN_LIST && this.state === "top") {
        const isRecord = matchesAt(input, input.start, ARRAY_RECORD);
        if (isRecord === undefined) return undefined;
        if (isRecord) return this.frameValue(input);
        this.state = "opened";
      } else if (byte === CLOSE_LIST && this.state !== "top") {
        if (this.state === "comma")
          this.context.warn("BAD_JSON", "the array ends with a comma too many");
        this.state = "top";
      } else if (byte === COMMA) {
        // Outside an array, MARC::Moose puts a comma after every record.
        if (this.state === "record") this.state = "comma";
        else if (this.state !== "top")
          this.context.warn("BAD_JSON", "the array has a comma too many");
      } else if (byte !== RECORD_SEPARATOR) {
        const frame = scan(input) ?? this.frameValue(input);
        if (!frame || this.state === "top") return frame;
        if (this.state === "record")
          this.context.warn("BAD_JSON", "a comma is missing before this record");
        this.state = "record";
        return frame;
      }
      input.start++;
    }
    if (!input.final || this.state === "top") return undefined;
    this.state = "top";
    return {
      end: input.start,
      fault: new MarcError("CUT_OFF", "the input is cut off: its array is never closed"),
    };
  }

  private frameValue(input: Window): Found | undefined {
    const { bytes, start } = input;
    if (bytes[start] !== OPEN_OBJECT && bytes[start] !== OPEN_LIST) return this.frameJunk(input);
    const open: number[] = [];
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (byte === QUOTE) {
        for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) {
          if (bytes[at] === BACKSLASH && bytes[at + 1] !== LF) at++;
          else if (bytes[at] === LF) return this.frameBroken(input);
        }
      } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
        // A record at the very start of a line means that the one before it broke off.
        const startsRecord =
          at > start &&
          bytes[start] === OPEN_OBJECT &&
          bytes[at - 1] === LF &&
          matchesAt(input, at, RECORD_OPENING);
        if (startsRecord === undefined) return undefined;
        if (startsRecord) return this.frameBroken(input);
        // A closing bracket's code is its opening bracket's plus two.
        this.context.checkDepth(open.push(byte + 2));
      } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
        if (open.pop() !== byte) return this.frameBroken(input);
        if (open.length === 0) return { end: at + 1 };
      }
    }
    return input.final ? this.frameBroken(input) : undefined;
  }

  /** A broken record reaches to the next one. What lies between is unknown, so any state may follow. */
  private frameBroken(input: Window): Found | undefined {
    const { bytes, start } = input;
    // Records with extra keys open with one of those, and then at the start of a line.
    const firstKey = /^\{ ?"\w+"/.exec(utf8Text(bytes, start, start + 40))?.[0];
    let next = start;
    while ((next = bytes.indexOf(OPEN_OBJECT, next + 1)) >= 0) {
      const isRecord = matchesAt(input, next, RECORD_OPENING);
      if (isRecord === undefined) return undefined;
      if (
        isRecord ||
        (firstKey &&
          bytes[next - 1] === LF &&
          utf8Text(bytes, next, next + firstKey.length) === firstKey)
      )
        break;
    }
    if (next < 0 && !input.final) return undefined;
    let end = next < 0 ? bytes.length : next;
    while (bytes[end - 1]! <= 0x20) end--;
    if (this.state !== "top") {
      // Leave the array's own punctuation to the array.
      const last = bytes[end - 1];
      if (end - 1 > start && last === (next < 0 ? CLOSE_LIST : COMMA)) end--;
    }
    return { end };
  }

  /** Anything else reaches to the end of its line, or in an array to the end of its item. */
  private frameJunk(input: Window): Found | undefined {
    const { bytes, start } = input;
    const ends: number[] = this.state === "top" ? [LF, CR] : [LF, CR, COMMA, CLOSE_LIST];
    for (let at = start + 1; at < bytes.length; at++) {
      const isRecord = bytes[at] === OPEN_OBJECT && matchesAt(input, at, RECORD_OPENING);
      if (isRecord === undefined) return undefined;
      if (isRecord || ends.includes(bytes[at]!)) return { end: at };
    }
    return input.final ? { end: bytes.length } : undefined;
  }
}

/** Whether the text at `at` matches; undefined if that depends on what has not arrived. */
function matchesAt({ bytes, final }: Window, at: number, pattern: RegExp): boolean | undefined {
  const text = utf8Text(bytes, at, at + LOOKAHEAD);
  if (pattern.test(text)) return true;
  // Both patterns are decided by the first closing brace.
  return final || at + LOOKAHEAD <= bytes.length || text.includes("}") ? false : undefined;
}

/** The end of the first record in `window` that another follows. */
export function boundary(window: string): number {
  const at = window.search(/\}\s*(?:,\s*)?\{\s*"(?:leader"|fields"|type"\s*:\s*"marc-hash")/);
  return at < 0 ? -1 : at + 1;
}
