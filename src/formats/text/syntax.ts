/** What the lines of a format look like, as data for wasm/lines.ts. */
import * as memory from "../../bytes/line-memory.js";
import { utf8Bytes } from "../../model/bytes.js";

/** Each text has at most 15 bytes. The format's plain reader is the judge of all that this does not describe. */
export interface SyntaxParts {
  /** What stands before the leader. */
  readonly leader?: string;
  /** Before a tag; and after it, in a control field and in a data field. */
  readonly prefix?: string;
  readonly controlGap?: string;
  readonly dataGap?: string;
  /** From the indicators to the first code, and before any other code. */
  readonly firstMark: string;
  readonly mark?: string;
  /** How the mark is written as text. */
  readonly spelledMark?: string;
  /** What opens a line that goes on from the one before. */
  readonly fold?: string;
  /** Single characters: one that opens a comment, one that is never just text, one for a blank in fixed fields, and one that ends each line. */
  readonly comment?: string;
  readonly escape?: string;
  readonly blank?: string;
  readonly close?: string;
  /** Flags from line-memory.ts. */
  readonly traits?: number;
}

/** In the order of their words in memory. */
const WORDS = [
  ...["leader", "prefix", "controlGap", "dataGap", "firstMark", "mark", "spelledMark"],
  ...["fold", "comment", "escape", "blank", "close"],
] as Exclude<keyof SyntaxParts, "traits">[];

/** The parts as they lie in the kernels' memory. */
export type Syntax = Uint8Array;

export function toSyntax(parts: SyntaxParts): Syntax {
  const bytes = new Uint8Array(16 * WORDS.length + 4);
  WORDS.forEach((name, at) => {
    const word = utf8Bytes(parts[name] ?? "");
    bytes.set(word, 16 * at);
    bytes[16 * at + 15] = word.length;
  });
  new DataView(bytes.buffer).setInt32(memory.TRAITS - memory.LEADER_OPEN, parts.traits ?? 0, true);
  return bytes;
}
