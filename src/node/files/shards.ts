/** Cutting a file at record boundaries, for shards. */
import { statSync } from "node:fs";
import type { Codec } from "../../formats/codec.js";
import { notMarc } from "../../hub/not-marc.js";
import { detect, type FormatTable, HEAD_SIZE } from "../../hub/table.js";
import { utf8Text } from "../../model/bytes.js";
import { MarcError } from "../../model/diagnostic.js";
import { describeValue } from "../../model/field.js";
import { optionError } from "../../model/remedy.js";
import { containerOf } from "../../pipeline/archives/detect.js";
import { fileAsPlace } from "../../pipeline/errors.js";
import { isHttpUrl } from "../../remote/url.js";
import { byteString, type OpenSource, type RegularFile } from "./input.js";

type Boundary = NonNullable<Codec["boundary"]>;

/** A boundary counts only if this much of the file after it has been seen, or the file's end. */
const WINDOW = 128 << 10;

/** Where a record probably ends, at or after `offset`; or undefined if none does. */
function cutAfter(file: RegularFile, boundary: Boundary, offset: number): number | undefined {
  for (let start = offset; start < file.size; start += WINDOW) {
    const at = boundary(byteString(file.read(start, 2 * WINDOW)));
    if (at >= 0 && at <= WINDOW + 256) return start + at;
  }
  return undefined;
}

export interface Shard {
  readonly format: Codec | undefined;
  readonly start: number;
  readonly end: number;
}

/** Both neighbours of a cut find it in the same way, so every byte belongs to exactly one shard. */
export function shardOf(
  { file, name }: OpenSource,
  shard: string,
  table: FormatTable,
  named: Codec | undefined,
): Shard {
  const [part, parts] = parseShard(shard);
  const need = "{option} needs an ISO 2709 or JSON-lines file";
  const refuse = (reason: string) =>
    optionError("shard", `${need}, and this is ${reason}`, fileAsPlace(name));
  if (!file) {
    if (
      name === undefined ||
      isHttpUrl(name) ||
      !statSync(name, { throwIfNoEntry: false })?.isFile()
    )
      throw refuse("a stream");
    return { format: named, start: 0, end: 0 };
  }
  const bytes = file.read(0);
  const container = containerOf(bytes, table);
  if (container)
    throw refuse(typeof container === "string" ? "compressed or an archive" : container.name);
  if (bytes[0] === 0xff || bytes[0] === 0xfe || (bytes[1] === 0) !== (bytes[0] === 0))
    throw refuse("UTF-16");
  const head = utf8Text(bytes).replace(/^\ufeff/, "");
  const format = named ?? detect(table, head.slice(0, HEAD_SIZE), true);
  if (!format) throw notMarc(head);
  const isJson = format.mediaType === "application/json";
  if (isJson && !/^\s*\{[^\n]*(?:\},?\s*\n\s*\{|\}\s*$|$)/.test(head))
    throw refuse("an array or indented JSON");
  const boundary = isJson ? lineBoundary : format.binary ? format.boundary : undefined;
  if (!boundary) throw refuse(format.name);
  const cut = (index: number) => {
    if (index === 0) return 0;
    if (index === parts) return file.size;
    return cutAfter(file, boundary, Math.floor((file.size * index) / parts)) ?? file.size;
  };
  return { format, start: cut(part - 1), end: cut(part) };
}

function parseShard(shard: string): [part: number, parts: number] {
  const [, part = 0, parts = 0] = /^(\d+)\/(\d+)$/.exec(shard)?.map(Number) ?? [];
  if (part >= 1 && part <= parts) return [part, parts];
  const message = `a shard is I/N, with I from 1 to N, not ${describeValue(shard)}`;
  throw new MarcError("BAD_OPTION", message);
}

function lineBoundary(window: string): number {
  const at = window.search(/\},?[ \t\r]*\n\s*\{/);
  return at < 0 ? -1 : at + 1;
}
