/** The plain path: reads our own mnemonic text, and MarcEdit's and MARCMaker's. */
import { decodeText, marc8, mnemonicBytes, mnemonicText, utf8 } from "../../charsets/index.js";
import { isUtf8 } from "../../model/bytes.js";
import { isLeaderTag, KIND_MARKS, RESERVED } from "../../model/display.js";
import type { MarcRecord } from "../../model/record.js";
import type { ReadContext } from "../codec.js";
import type { DraftField } from "../format.js";
import { splitDataField } from "../repair.js";
import { fieldLines } from "./field-lines.js";

const UNRESERVED = new Map(Object.entries(RESERVED).map(([character, name]) => [name, character]));
/** A name in braces, a MARC-8 character reference, or text that is neither. */
const TOKEN = /\{[\w+]{1,12}\}|&#[xX][\da-fA-F]{1,6};|[^{&]+|[^]/gu;

export function decodeRecord(bytes: Uint8Array, context: ReadContext): MarcRecord {
  const lines = fieldLines(recordText(bytes, context), context);
  const at = lines.findIndex(({ tag, content }) => isLeaderTag(tag) && !kindOf(content));
  const leaderText = at < 0 ? undefined : lines.splice(at, 1)[0]!.content.replaceAll("\\", " ");
  if (at > 0) context.warn("BAD_LEADER", "fields stand before the leader, and are read with it");
  const values = new ValueReader(leaderText?.charAt(9) === " ", context);
  let leader = leaderText?.replace(/\{\w+\}/g, (name) => UNRESERVED.get(name) ?? name);
  // Editors trim the blank that ends a UNIMARC leader, and leave others after it.
  if (leader && /^.{20}45/.test(leader)) leader = leader.trimEnd().padEnd(24);
  const fields = lines.map(({ tag, content }) => toField(tag, content, values, context));
  if (leader?.charAt(9) === " " && values.sawMarc8)
    leader = `${leader.slice(0, 9)}a${leader.slice(10)}`;
  return context.record(leader, fields);
}

/** MARC-8 shifts state within a value, so its bytes are spelled as mnemonics and decoded with the rest. */
function recordText(bytes: Uint8Array, context: ReadContext): string {
  const isUnicode = context.charsets.expectsUtf8 && isUtf8(bytes);
  if (isUnicode && !bytes.includes(0x1b)) return context.text(bytes);
  const saysMarc8 = bytes[15] === 0x20 || bytes[15] === 0x5c;
  const charset = context.charsets.choose(bytes, saysMarc8 ? marc8 : utf8);
  if (charset !== marc8) {
    const { text, lostAt } = decodeText(bytes, charset);
    if (lostAt >= 0) context.charsets.undecodable(charset, bytes[lostAt]!);
    return text;
  }
  let text = "";
  for (const byte of bytes) {
    text +=
      byte > 0x7f || byte === 0x1b
        ? `{${byte.toString(16).toUpperCase()}}`
        : String.fromCharCode(byte);
  }
  return text;
}

export function kindOf(content: string): keyof typeof KIND_MARKS | undefined {
  return (["control", "data"] as const).find((kind) => content.startsWith(KIND_MARKS[kind]));
}

function toField(
  tag: string,
  content: string,
  values: ValueReader,
  context: ReadContext,
): DraftField {
  const kind = kindOf(content);
  if (kind) content = content.slice(KIND_MARKS[kind].length);
  if (kind ? kind === "control" : context.isControlTag(tag)) {
    return { tag, value: values.read(content.replaceAll("\\", " "), tag) };
  }
  const pieces = content.split("$").map((piece, at) => {
    if (at === 0)
      return values.read(
        piece
          .replace(/^.{1,2}/u, (head) => head.replaceAll("\\", " "))
          .replace(/(?<=^\{[\w+]+\})\\/, " "),
        tag,
      );
    // The code is read apart, so that a mark in the value cannot move across it.
    const code = /^\{[\w+]{1,12}\}|^[^]/u.exec(piece)?.[0] ?? "";
    return values.read(code, tag) + values.read(piece.slice(code.length), tag);
  });
  return splitDataField(tag, pieces, context);
}

/** Expands the mnemonics of one record's values. */
class ValueReader {
  sawMarc8 = false;
  private readonly isMarc8: boolean;
  private readonly context: ReadContext;

  constructor(isMarc8: boolean, context: ReadContext) {
    this.isMarc8 = isMarc8;
    this.context = context;
  }

  read(text: string, tag: string): string {
    if (!text.includes("{") && !(this.isMarc8 && text.includes("&#"))) return text;
    const parts = (text.match(TOKEN) ?? []).map((token) => this.expand(token));
    if (parts.every((part) => typeof part === "string")) return parts.join("");
    // Names stand for MARC-8 bytes, where a mark precedes its letter and an escape changes what
    // follows. So the value goes through that charset, with any other character as a reference.
    this.sawMarc8 = true;
    const bytes = Uint8Array.from(
      parts.flatMap((part, at) => (typeof part === "string" ? toMarc8(part, parts[at + 1]) : part)),
    );
    const { text: decoded, lostAt } = decodeText(bytes, marc8);
    if (lostAt >= 0) this.context.charsets.undecodable(marc8, bytes[lostAt]!, tag);
    return decoded;
  }

  /** A token as text, or as MARC-8 bytes. */
  private expand(token: string): string | readonly number[] {
    if (!/^[{&]./.test(token)) return token;
    if (token.startsWith("&")) return this.isMarc8 ? asciiBytes(token) : token;
    const name = token.slice(1, -1);
    if (/^U\+[\dA-Fa-f]{4,6}$/.test(name)) {
      const point = parseInt(name.slice(2), 16);
      return point > 0x10ffff ? token : String.fromCodePoint(point);
    }
    // In a Unicode record {12} or {4A} is more likely text than a byte.
    if (/^(1B|[89A-F][\dA-F])$/.test(name) || (this.isMarc8 && /^[\dA-F]{2}$/.test(name)))
      return [parseInt(name, 16)];
    return UNRESERVED.get(token) ?? mnemonicBytes(name) ?? mnemonicText(name) ?? token;
  }
}

function toMarc8(text: string, next: unknown): number[] {
  return [...text].flatMap((character) => {
    const isPlain =
      /[ -~]/.test(character) &&
      !(character === "&" && (text.length > 1 || String(next).startsWith("#")));
    return asciiBytes(
      isPlain ? character : `&#x${character.codePointAt(0)!.toString(16).padStart(4, "0")};`,
    );
  });
}

function asciiBytes(text: string): number[] {
  return Array.from(text, (character) => character.charCodeAt(0));
}
