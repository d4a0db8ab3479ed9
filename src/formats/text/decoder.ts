/**
 * Reads any format that has a field to a line.
 *
 * The kernel takes lines for as long as it is sure of them. Only those that it refuses go to the
 * format's own code: to be asked whether they end the record, and to be read by the plain reader.
 * So an odd line costs one line's time, and without the kernel every line is odd.
 */
import {
  BEYOND_ASCII,
  FIELD_COUNT,
  FOUND,
  INDEX,
  LEADER,
  LINE_COUNT,
  NOT_UTF8,
  OUTPUT,
  OUTPUT_SIZE,
  REFERENCE,
} from "../../bytes/kernel-memory.js";
import {
  AT_RECORD,
  FRAMED,
  HAS_ESCAPES,
  LACKS_INDICATOR,
  LEADER_OPEN,
  LEADER_PLACE,
} from "../../bytes/line-memory.js";
import { type Scanner, scannerFor } from "../../bytes/scanner.js";
import { isUtf8, utf8Text } from "../../model/bytes.js";
import { CONTROL, TAG_MASK, tagOf } from "../../model/packed.js";
import type { MarcRecord } from "../../model/record.js";
import type { CodecDecoder, Found, ReadContext, Window } from "../codec.js";
import { MISSING_INDICATOR } from "../repair.js";
import { Draft } from "./draft.js";
import { countLines, nextLine, type Pass } from "./lines.js";
import type { Syntax } from "./syntax.js";

export interface LineFormat {
  /** Moves `input.start` to a record's first line, and returns whether there is one to read now. */
  skip(input: Window): boolean;
  /** The syntax of the record that starts at `start`. It is asked before `frame` and before `read`. */
  syntax(bytes: Uint8Array, start: number): Syntax;
  /** Hands `pass` on to `frameLines`. */
  frame(input: Window, pass: Pass): Found | undefined;
  /** A record's bytes as UTF-8, unless they are known to be that and hold no ESC. */
  toUtf8(bytes: Uint8Array): Uint8Array;
  /** The plain reader. `text` is any run of a record's lines that parts no field. */
  read(text: string, draft: Draft): void;
  /** What is left to do when all of the record's `bytes` have been read. */
  finish?(draft: Draft, bytes: Uint8Array): void;
}

const ESC = 0x1b;
/** How much of a framed record the kernel sees at once. Its fields fit the index however short they are. */
const PIECE = 0x40000;
/** Where it lies: in the stencil's output, past any text that has been recoded. */
const FRAME = OUTPUT + OUTPUT_SIZE / 2;
/** The syntax that the kernels' memory holds. */
let current: Syntax | undefined;

export function lineDecoder(format: LineFormat, context: ReadContext): CodecDecoder {
  const reader = new LineReader(format, context);
  return {
    find: (input) => reader.find(input),
    decode: (bytes) => reader.read(format.toUtf8(bytes)),
  };
}

class LineReader {
  private readonly format: LineFormat;
  private readonly context: ReadContext;
  private readonly scanner: Scanner | undefined;
  private readonly draft: Draft;

  constructor(format: LineFormat, context: ReadContext) {
    this.format = format;
    this.context = context;
    this.scanner = scannerFor(context);
    this.draft = new Draft(context);
  }

  find(input: Window): Found | undefined {
    const { format, scanner, draft } = this;
    if (!format.skip(input)) return undefined;
    const { bytes, start, revision } = input;
    this.use(format.syntax(bytes, start));
    if (!scanner) return format.frame(input, (at) => at);

    // What is known of the bytes up to `seen`, and whether the kernel took them all at one go.
    let [seen, lines, found, isWhole] = [start, 0, 0, false];
    const look = (end: number) => {
      lines += countLines(bytes, seen, end);
      for (let at = seen; at < end; at++)
        found |= bytes[at] === ESC ? NOT_UTF8 : bytes[at]! > 0x7f ? BEYOND_ASCII : 0;
      if (!isUtf8(bytes, seen, end)) found |= NOT_UTF8;
      isWhole = false;
    };
    const frame = format.frame(input, (at) => {
      const shift = scanner.load({ bytes, start: at, revision });
      const last = input.final && scanner.limit === bytes.length + shift ? scanner.limit : -1;
      const end = scanner.kernels.scanLines(at + shift, last, at === start ? AT_RECORD : 0) - shift;
      isWhole = at === start;
      if (end === at) return at;
      if (at > seen) look(at);
      seen = end;
      lines += scanner.result(LINE_COUNT);
      found |= scanner.result(FOUND);
      return end;
    });
    if (!frame || frame.fault || frame.end < seen) return frame;
    const { end } = frame;
    if (end > seen) look(end);
    if (found & (this.context.charsets.expectsUtf8 ? NOT_UTF8 : BEYOND_ASCII | NOT_UTF8))
      return { end, lines };

    const own = bytes.subarray(start, end);
    const record = () =>
      isWhole && this.agreesOnKinds(scanner)
        ? draft.make(() => {
            this.take(scanner);
            format.finish?.(draft, own);
          })
        : this.read(own);
    return { end, lines, record };
  }

  /** Reads a whole record, which is UTF-8. */
  read(bytes: Uint8Array): MarcRecord {
    const { format, draft, scanner } = this;
    return draft.make(() => {
      this.use(format.syntax(bytes, 0));
      let done = 0;
      const readUpTo = (end: number) => {
        if (end > done) format.read(utf8Text(bytes, done, end), draft);
      };
      // The part of `bytes` that is in the kernels' memory.
      let [from, to] = [0, 0];
      for (let at = 0; scanner && at < bytes.length;) {
        const { kernels } = scanner;
        if (to < bytes.length && to - at < PIECE / 2) {
          [from, to] = [at, Math.min(at + PIECE, bytes.length)];
          kernels.bytes.set(bytes.subarray(from, to), FRAME);
          kernels.bytes.fill(0, FRAME + to - from, FRAME + to - from + 32);
        }
        const shift = FRAME - from;
        const last = to === bytes.length ? to + shift : -1;
        const end = kernels.scanLines(at + shift, last, FRAMED | (at ? 0 : AT_RECORD)) - shift;
        if (end === at) at = nextLine({ bytes, final: true }, at);
        else if (!this.agreesOnKinds(scanner)) at = end;
        else {
          readUpTo(at);
          this.take(scanner);
          done = at = end;
        }
      }
      readUpTo(bytes.length);
      format.finish?.(draft, bytes);
    });
  }

  private use(syntax: Syntax): void {
    if (this.scanner && syntax !== current)
      this.scanner.kernels.bytes.set((current = syntax), LEADER_OPEN);
  }

  /** The kernel does not know of the tags in `controlTags`. */
  private agreesOnKinds(scanner: Scanner): boolean {
    if (this.context.options.controlTags === undefined) return true;
    const { numbers } = scanner.kernels;
    for (let field = scanner.result(FIELD_COUNT); field-- > 0;) {
      const key = numbers[(INDEX >> 2) + 2 * field]!;
      if (!(key & CONTROL) && this.context.isControlKey(key & TAG_MASK)) return false;
    }
    return true;
  }

  /** Adds what the kernel has just read to the draft. */
  private take(scanner: Scanner): void {
    const { draft } = this;
    const { bytes, numbers } = scanner.kernels;
    if (bytes[LEADER] !== 0) draft.setLeader(scanner.leader(), scanner.result(LEADER_PLACE));
    const size = 2 * scanner.result(FIELD_COUNT);
    const before = draft.index.length;
    const index = before > 0 ? draft.index : (draft.index = new Array<number>(size));
    for (let entry = 0; entry < size; entry += 2) {
      const key = numbers[(INDEX >> 2) + entry]!;
      if (key & LACKS_INDICATOR)
        draft.warn("BAD_INDICATOR", MISSING_INDICATOR, tagOf(key & TAG_MASK));
      index[before + entry] = key & ~LACKS_INDICATOR;
      index[before + entry + 1] = draft.length + numbers[(INDEX >> 2) + entry + 1]!;
    }
    draft.append(scanner.data());
    draft.hasEscapes ||= (scanner.result(FOUND) & (HAS_ESCAPES | REFERENCE)) !== 0;
  }
}
