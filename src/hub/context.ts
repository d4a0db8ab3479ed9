/** What the hub lends to a codec: options, charset decisions, and a place for findings. */
import {
  type Charset,
  chooseCharset,
  decodeText,
  findCharset,
  followStreak,
  type Streak,
  utf8,
} from "../charsets/index.js";
import type { DecodeContext, DraftField, EncodeContext } from "../formats/format.js";
import type { CommonOptions, ReadOptions, WriteOptions } from "../formats/options.js";
import { repairRecord } from "../formats/shared/repair.js";
import { isUtf8, utf8Text } from "../model/bytes.js";
import { type Diagnostic, MarcError, quote } from "../model/diagnostic.js";
import { describeValue, isTag } from "../model/field.js";
import { tagKey } from "../model/packed.js";
import type { MarcRecord } from "../model/record.js";
import { splitTags, Transform } from "./transform.js";

const DEFAULT_MAX_DEPTH = 64;

/** Options that only tests and the package's own modules pass. */
export interface Internals {
  /** Turns the codecs' fast paths off. */
  readonly plain?: boolean;
}

class Context<Options extends CommonOptions> {
  readonly options: Options;
  readonly fast: boolean;
  readonly transform: Transform;
  /** The current record's findings, each once. */
  readonly findings = new Map<string, Diagnostic>();
  /** While this is set, findings belong to no record, and go to it at once. */
  aside: ((finding: Diagnostic) => void) | undefined;
  private readonly controlKeys: readonly number[];

  constructor(options: Options & Internals) {
    this.options = options;
    this.fast = !options.plain;
    this.transform = new Transform(options);
    const { controlTags = [] } = options;
    const tags = typeof controlTags === "string" ? splitTags(controlTags) : controlTags;
    const wrong = tags.findIndex((tag) => !isTag(tag));
    if (wrong >= 0) {
      throw new MarcError(
        "BAD_OPTION",
        `a control tag is three characters, not ${describeValue(tags[wrong])}`,
      );
    }
    this.controlKeys = ["FMT", ...tags].map(tagKey);
  }

  warn(code: string, message: string, tag?: string): void {
    this.add({ code, severity: "warning", message }, tag);
  }

  note(code: string, message: string, tag?: string): void {
    this.add({ code, severity: "info", message }, tag);
  }

  report(finding: Diagnostic): void {
    this.add(finding, finding.tag);
  }

  private add(finding: Diagnostic, tag: string | undefined): void {
    if (tag !== undefined && !this.wants(tagKey(tag))) return;
    if (this.aside) return this.aside(finding);
    this.findings.set(
      `${tag}${finding.message}`,
      tag === undefined ? finding : { ...finding, tag },
    );
  }

  takeFindings(): Diagnostic[] {
    const findings = [...this.findings.values()];
    this.findings.clear();
    return findings;
  }

  wants(key: number): boolean {
    return this.transform.wants(key);
  }

  isControlKey(key: number): boolean {
    if ((key & 0xffff) === 0x3030) return true;
    const keys = this.controlKeys;
    return key === keys[0] || (keys.length > 1 && keys.includes(key));
  }

  isControlTag(tag: string): boolean {
    return this.isControlKey(tagKey(tag));
  }
}

export class WriteContext extends Context<WriteOptions> implements EncodeContext {
  single = false;
}

export class ReadContext extends Context<ReadOptions> implements DecodeContext {
  charset: Charset = utf8;
  expectsUtf8: boolean;
  recordId: string | undefined;
  streak: Streak | undefined;
  /** From the caller, or from a byte-order mark. It outranks what the input declares. */
  private named: Charset | undefined;
  /** From an XML declaration or the like. */
  private declared: Charset | undefined;
  private readonly maxDepth: number;

  constructor(options: ReadOptions) {
    super(options);
    this.maxDepth = limit("maxDepth", options.maxDepth, DEFAULT_MAX_DEPTH);
    if (options.charset !== undefined && !utf16Order(options.charset)) {
      this.named = findCharset(options.charset);
      if (!this.named) {
        const examples = "utf-8, marc-8, iso-5426, latin1, windows-1252, cp866 and koi8-r";
        throw new MarcError(
          "BAD_OPTION",
          `${quote(options.charset)} is no known charset; some are ${examples}`,
        );
      }
    }
    this.expectsUtf8 = (this.named ?? utf8) === utf8;
  }

  /** For input that is known to be Unicode: a string, or text with a byte-order mark. */
  assumeUtf8(): void {
    this.named = utf8;
    this.expectsUtf8 = true;
  }

  declareCharset(label: string | undefined): void {
    if (this.named) return;
    this.declared = label === undefined || utf16Order(label) ? undefined : findCharset(label);
    this.expectsUtf8 = (this.declared ?? utf8) === utf8;
    if (label === undefined || this.declared) return;
    if (!utf16Order(label)) {
      const message = `the input declares the unknown charset ${quote(label)}; name the right one with --charset`;
      throw new MarcError("UNKNOWN_CHARSET", message);
    }
    this.warn(
      "WRONG_CHARSET_LABEL",
      "the input declares UTF-16 but is not in it, and is read as UTF-8",
    );
  }

  /** The charset of a record about which nothing more is known. */
  get usualCharset(): Charset {
    return this.named ?? this.declared ?? utf8;
  }

  charsetOf(bytes: Uint8Array, label: Charset | undefined): Charset {
    const told = this.named ?? this.declared;
    // Dumps mix charsets, and a code page hardly ever spells valid UTF-8 by chance.
    const mayBeUtf8 = told !== utf8 && (label === utf8 || !this.named);
    if (told && mayBeUtf8 && bytes.some((byte) => byte > 0x7f) && isUtf8(bytes)) {
      if (this.named)
        this.note(
          "MIXED_CHARSETS",
          `the record is marked and written as UTF-8, and is not read as ${told.name}`,
        );
      else this.mislabelled(told, utf8);
      return (this.charset = utf8);
    }
    if (told && (this.named || told !== utf8)) return (this.charset = told);
    const { charset, verdict } = chooseCharset(bytes, 0, bytes.length, label);
    const { streak, rival, rivalWins } = followStreak(this.streak, charset, bytes);
    this.streak = streak;
    this.charset = rival && rivalWins ? rival : charset;
    if (rival || verdict === "guessed") {
      const doubt = rival && !rivalWins ? `, but may be ${rival.name} like a record before it` : "";
      const guess = `the record's charset is a guess: it is read as ${this.charset.name}${doubt}`;
      this.warn("CHARSET_GUESSED", `${guess}; name the right one with --charset`);
    } else if (verdict === "mislabelled") this.mislabelled(label ?? utf8, charset);
    return this.charset;
  }

  private mislabelled(label: Charset, actual: Charset): void {
    const fault = `the record is marked as ${label.name} but looks like ${actual.name}, and is read as that`;
    this.warn("WRONG_CHARSET_LABEL", `${fault}; --charset overrides this`);
  }

  undecodable(charset: Charset, byte: number, tag?: string): void {
    const hex = byte.toString(16).toUpperCase().padStart(2, "0");
    const fault = `the byte ${hex} starts nothing valid in ${charset.name}, and becomes U+FFFD`;
    this.warn(
      "BAD_CHARACTER",
      `${fault}; if the input is in another charset, name it with --charset`,
      tag,
    );
  }

  text(bytes: Uint8Array, label = "utf-8"): string {
    if (this.expectsUtf8 && isUtf8(bytes)) return utf8Text(bytes);
    const charset = this.charsetOf(bytes, this.expectsUtf8 ? findCharset(label) : undefined);
    const { text, lostAt } = decodeText(bytes, charset);
    if (lostAt >= 0) this.undecodable(charset, bytes[lostAt]!);
    return text;
  }

  record(leader: string | undefined, fields: readonly DraftField[]): MarcRecord {
    return repairRecord(leader, fields, this);
  }

  identify(id: string): void {
    this.recordId ??= id;
  }

  checkDepth(depth: number): void {
    if (depth <= this.maxDepth) return;
    const message = `the input nests more than ${this.maxDepth} levels deep; --max-depth raises the limit`;
    throw new MarcError("TOO_DEEP", message);
  }
}

/** The byte order that a UTF-16 label names, little-endian if it names none; or undefined. */
export function utf16Order(label: string): "le" | "be" | undefined {
  const match = /^(?:utf|ucs)[-_]?(?:16|2)[-_]?(be|le)?$/i.exec(label);
  return match ? (match[1]?.toLowerCase() === "be" ? "be" : "le") : undefined;
}

export function limit(option: string, value: number | undefined, usual: number): number {
  if (value === undefined) return usual;
  if (typeof value === "number" && value >= 1) return value;
  throw new MarcError("BAD_OPTION", `${option} is a positive number, not ${describeValue(value)}`);
}
