/** Options are checked and resolved here, once a run. Each part of the hub gets only its share. */
import {
  allCharsets,
  type Charset,
  charsetIn,
  type CharsetTable,
  utf16Order,
} from "../charsets/index.js";
import type { Codec } from "../formats/codec.js";
import type { CommonOptions, ReadOptions, WriteOptions } from "../formats/options.js";
import { MarcError, quote } from "../model/diagnostic.js";
import { isTag } from "../model/field.js";
import { badOption, positive, whole } from "../model/option-values.js";
import { splitTags } from "../model/selector.js";
import { tagKey } from "../model/tag-key.js";
import { Transform } from "../steps/transform.js";
import { Policy } from "./policy.js";
import { formatNamed, type FormatTable } from "./table.js";

const DEFAULT_MAX_DEPTH = 64;
export const DEFAULT_MAX_RECORD_SIZE = 64 << 20;

/** Options that only tests pass. */
export interface Internals {
  /** Turns the codecs' fast paths off. */
  readonly plain?: boolean;
}

/** What a hub can read and write. */
export interface Registry {
  readonly formats: FormatTable;
  readonly charsets: CharsetTable;
}

/** What a codec's context is made from. */
export interface ContextSettings<Options> {
  /** As given, for the codec: a registered format may read any of them. */
  readonly options: Options;
  readonly fast: boolean;
  readonly transform: Transform;
  /** The keys of the control tags other than 00X. */
  readonly controlKeys: readonly number[];
}

export interface DecodeSettings extends ContextSettings<ReadOptions> {
  readonly charsets: CharsetTable;
  readonly charset: Charset | "utf-16" | undefined;
  readonly maxDepth: number;
}

export interface FrameSettings {
  readonly table: FormatTable;
  /** Undefined to detect it. */
  readonly format: Codec | undefined;
  readonly utf16: "le" | "be" | undefined;
  readonly maxRecordSize: number;
  readonly appendUtf16: CharsetTable["appendUtf16"];
}

export interface ReadSettings {
  readonly framing: FrameSettings;
  readonly decoding: DecodeSettings;
  readonly policy: Policy;
  /** The numbers of the first and the last record that are wanted. */
  readonly range: readonly [first: number, last: number];
}

export interface WriteSettings {
  readonly encoding: ContextSettings<WriteOptions>;
  readonly charsets: CharsetTable;
  readonly policy: Policy;
}

/** For a run with every charset. Only `marchub/mini` has fewer, and its bundle must not reach this. */
export function readSettings(formats: FormatTable, options: ReadOptions & Internals): ReadSettings {
  return readSettingsIn({ formats, charsets: allCharsets }, options);
}

/** As `readSettings`, for writing. */
export function writeSettings(options: WriteOptions & Internals): WriteSettings {
  return writeSettingsIn(allCharsets, options);
}

export function readSettingsIn(
  { formats: table, charsets }: Registry,
  options: ReadOptions & Internals,
): ReadSettings {
  // Spreading would take longer than reading a record does.
  const decoding = Object.assign(contextSettings(options), {
    maxDepth: maxDepthOf(options),
    charsets,
    charset: options.charset === undefined ? undefined : charsetNamed(charsets, options.charset),
  });
  const policy = new Policy(options);
  const name = options.format ?? options.from;
  const framing = {
    table,
    appendUtf16: decoding.fast ? charsets.appendUtf16 : undefined,
    maxRecordSize: positive("maxRecordSize", options.maxRecordSize) ?? DEFAULT_MAX_RECORD_SIZE,
    format: name === undefined ? undefined : formatNamed(table, name),
    utf16: utf16Order(options.charset ?? ""),
  };
  const skip = whole("skip", options.skip, 0) ?? 0;
  const last = skip + (whole("limit", options.limit, 0) ?? Infinity);
  return { framing, decoding, policy, range: [skip + 1, last] };
}

export function writeSettingsIn(
  charsets: CharsetTable,
  options: WriteOptions & Internals,
): WriteSettings {
  return { encoding: contextSettings(options), charsets, policy: new Policy(options) };
}

export function maxDepthOf(options: ReadOptions): number {
  return positive("maxDepth", options.maxDepth) ?? DEFAULT_MAX_DEPTH;
}

export function contextSettings<Options extends CommonOptions>(
  options: Options & Internals,
): ContextSettings<Options> {
  const transform = new Transform(options);
  const { controlTags = [] } = options;
  const tags = typeof controlTags === "string" ? splitTags(controlTags) : controlTags;
  const wrong = tags.findIndex((tag) => !isTag(tag));
  if (wrong >= 0) throw badOption("a control tag", "three characters", tags[wrong]);
  return { options, fast: !options.plain, transform, controlKeys: ["FMT", ...tags].map(tagKey) };
}

function charsetNamed(charsets: CharsetTable, label: string): Charset | "utf-16" {
  if (utf16Order(label)) return "utf-16";
  const charset = charsetIn(charsets, label);
  charset?.refuse?.();
  if (charset) return charset;
  const examples = "utf-8, marc-8, iso-5426, latin1, windows-1252, cp866 and koi8-r";
  throw new MarcError("BAD_OPTION", `${quote(label)} is no known charset; some are ${examples}`);
}
