/**
 * The base of the text formats' fast paths, which go from input bytes straight to a packed record.
 *
 * A scanner takes only what it fully recognises and what needs no diagnostic. At anything else,
 * the end of the input included, it gives up and leaves the record to the format's plain path.
 * test/formats/fast-paths.test.ts holds the two equal.
 */
import { utf8Sequence } from "../../model/bytes.js";
import { LEADER_LENGTH } from "../../model/leader.js";
import { Packer } from "../../model/packed.js";
import { fromPacked } from "../../model/record.js";
import type { DecodeContext, Frame, Input } from "../format.js";
import { CR, LF } from "./lines.js";
import { copyRun, leaderAt, type Stops, stopTable } from "./words.js";

/** Stops at the given characters, at every control character, and at every byte beyond ASCII. */
export function textStops(characters: string): Stops {
  return stopTable(
    (byte) => byte < 0x20 || byte > 0x7f || characters.includes(String.fromCharCode(byte)),
  );
}

/** Longer input is left to the plain path, which bounds the scratch space that is kept. */
const MOST_INPUT = 8 << 20;
const packer = new Packer();

export abstract class Scanner {
  protected readonly out = packer;
  protected readonly context: DecodeContext;
  protected bytes: Uint8Array = packer.bytes;
  protected view: DataView = packer.view;
  protected at = 0;
  protected lines = 0;
  protected leader: string | undefined = undefined;

  constructor(context: DecodeContext) {
    this.context = context;
  }

  /** Reads one record at `this.at` into `this.out` and `this.leader`. False gives up. */
  protected abstract record(input: Input): boolean;

  scan(input: Input): Frame | undefined {
    const unread = input.bytes.length - input.start;
    if (!this.context.fast || unread > MOST_INPUT) return undefined;
    this.bytes = input.bytes;
    this.view = input.view;
    this.at = input.start;
    this.lines = 0;
    this.leader = undefined;
    this.out.reset();
    // No format's text is shorter than its packed form.
    this.out.reserve(unread);
    if (!this.record(input) || this.leader === undefined) return undefined;
    return { end: this.at, record: fromPacked(this.leader, this.out.finish()), lines: this.lines };
  }

  /** HOT. Copies plain text and valid UTF-8, and returns the byte that ends it, unread. */
  protected copy(stops: Stops): number {
    const { view, out } = this;
    for (;;) {
      const count = copyRun(view, this.at, out.view, out.length, stops);
      this.at += count;
      out.length += count;
      const stop = view.getUint8(this.at);
      if (stop < 0x80 || !this.copyUtf8()) return stop;
    }
  }

  /** Copies characters beyond ASCII. U+FFFE and U+FFFF, which XML bars, end it. */
  private copyUtf8(): boolean {
    if (!this.context.expectsUtf8) return false;
    const { bytes, view, out } = this;
    const from = this.at;
    let at = from;
    for (;;) {
      const word = view.getInt32(at, true);
      const length = word & 0x80 ? utf8Sequence(bytes, at, bytes.length) : 0;
      if (length === 0 || (word & 0xfeffff) === 0xbebfef) break;
      out.view.setInt32(out.length + at - from, word, true);
      at += length;
    }
    out.length += at - from;
    this.at = at;
    return at > from;
  }

  /** HOT. Skips white space, and returns the byte after it, unread. */
  protected peek(): number {
    const { view } = this;
    for (let at = this.at; ; at++) {
      const byte = view.getUint8(at);
      if (byte === 0x20) continue;
      if (byte === LF) this.lines++;
      else if (byte > 0x20 || (byte !== 0x09 && (byte !== CR || view.getUint8(at + 1) !== LF))) {
        this.at = at;
        return byte;
      }
    }
  }

  /** Skips white space, and then `byte` if it is next. */
  protected take(byte: number): boolean {
    if (this.view.getUint8(this.at) !== byte && this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  /** Turns the text copied since `from` into the record's one leader. */
  protected takeLeader(from: number): boolean {
    const { out } = this;
    if (this.leader !== undefined || out.length - from !== LEADER_LENGTH) return false;
    this.leader = leaderAt(out.view, from);
    out.length = from;
    return this.leader !== undefined;
  }
}
