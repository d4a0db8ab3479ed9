/** MARC-in-JSON and marc-hash, which share their framing and differ in shape. */
import type { MarcRecord } from "../../model/record.js";
import type { Codec, CodecDecoder, Found, ReadContext, Window, WriteContext } from "../codec.js";
import { scannerFor } from "../../bytes/scanner.js";
import { jsonEncoder } from "./encode.js";
import { boundary, JsonFramer } from "./frame.js";
import { marcHashOf } from "./marc-hash.js";
import { parseRecord } from "./parse.js";
import { readPayload } from "../payload/read.js";

/** `read` makes a record of each parsed value that the `kernel` does not take. */
export function jsonDecoder(
  context: ReadContext,
  read: (value: unknown) => MarcRecord,
  kernel?: "scanMarcInJson" | "scanMarcHash",
): CodecDecoder {
  const framer = new JsonFramer(context);
  const scanner = scannerFor(context);
  const scanRecord = kernel && scanner?.kernels[kernel];
  const scan = (input: Window): Found | undefined => {
    if (!scanner || !scanRecord) return undefined;
    const shift = scanner.load(input);
    const last = scanRecord(input.start + shift);
    return last < 0 ? undefined : scanner.frame(last - shift, 0);
  };
  return {
    find: (input) => framer.find(input, scan),
    decode: (bytes) => read(parseRecord(context.text(bytes), context)),
    save: () => framer.state,
    restore: (state) => void (framer.state = state as JsonFramer["state"]),
  };
}

const OPENING = /^[\s\x1e]*(?:\{|\[\s*[[{])/;
/** A leader, or a list of fields that opens with a tag. */
const RECORD_KEYS =
  /[{,]\s*"?leader"?\s*:\s*"|"fields"\s*:\s*\[\s*[[{]?\s*"\w{3}"|\b(?:control|data)field"?\s*:\s*\[/;

/** What an empty input converts to, and perhaps records after it. */
const EMPTY_LISTS = /^(?:\s*\[\s*\])+\s*(?:$|\[?\s*\{)/;
/** A record at the start of a line, after a damaged first one. */
const LATER_RECORD = /^\{\s*"(?:leader"\s*:\s*"|fields"\s*:\s*\[\s*\{\s*"\w{3}")/m;
const LATER_HASH = /^\{[^\n{]*"type"\s*:\s*"marc-hash"/m;

export const marcHash = {
  name: "marc-hash",
  extensions: [".marchash.json", ".marchash.jsonl"],
  mediaType: "application/json",
  description: "JSON with an array for each field",
  lossless: true,
  detect: (head: string, complete: boolean): boolean =>
    OPENING.test(head) ? /"type"\s*:\s*"marc-hash"/.test(head) : complete && LATER_HASH.test(head),
  decoder: (context: ReadContext): CodecDecoder =>
    jsonDecoder(context, (value) => readPayload(value, context, "marc-hash"), "scanMarcHash"),
  encoder: (context: WriteContext) => jsonEncoder(context, "marc-hash", marcHashOf),
  writesAlike: true,
  boundary,
} as const satisfies Codec;

export const marcInJson = {
  name: "marc-in-json",
  aliases: ["json", "mij"],
  extensions: [".json", ".jsonl", ".ndjson", ".ndj"],
  mediaType: "application/json",
  description: "JSON with an object for each field; reads its look-alikes too",
  lossless: true,
  detect(head: string, complete: boolean): boolean {
    if (!OPENING.test(head)) return complete && (EMPTY_LISTS.test(head) || LATER_RECORD.test(head));
    // Arrays for fields may yet turn out to be marc-hash, whose type can come last.
    return complete ? RECORD_KEYS.test(head) : /"fields"\s*:\s*\[\s*\{\s*"\w{3}"/.test(head);
  },
  decoder: (context: ReadContext): CodecDecoder =>
    jsonDecoder(context, (value) => readPayload(value, context), "scanMarcInJson"),
  encoder: (context: WriteContext) =>
    jsonEncoder(context, "marc-in-json", (record) => record.toJSON()),
  writesAlike: true,
  boundary,
} as const satisfies Codec;
