/** YAML: a document for each record, in the shape of MARC-in-JSON. */
import { isList } from "../../model/field.js";
import type { MarcRecord } from "../../model/record.js";
import type { Codec, CodecDecoder, ReadContext } from "../codec.js";
import { isObject } from "../payload/dialects.js";
import { parseJson } from "../payload/parse-json.js";
import { lazyList } from "../payload/pieces.js";
import { readPayload } from "../payload/read.js";
import { yamlEncoder } from "./encode.js";
import { boundary, frameRecord } from "./frame.js";
import { parseYaml } from "./parse.js";
import { scanYaml } from "./scan.js";

/** The library takes over a hundred times a text's size in memory. */
const MOST_FOR_LIBRARY = 2 << 20;

function decodeRecord(text: string, context: ReadContext): MarcRecord {
  if (text.includes("\r")) text = text.replace(/\r\r?\n|\r/g, "\n");
  const value = parse(text, context);
  // An item of a list is parsed with its dash.
  const record = isList(value) && value.length === 1 ? value[0] : value;
  if (!isObject(record) || !isList(record.fields)) return readPayload(record, context);
  const { fields } = record;
  if (!fields.some((field) => isObject(field) && "subf" in field))
    return readPayload(record, context);
  return readPayload({ ...record, fields: mapped(fields, fromMoose) }, context);
}

function parse(text: string, context: ReadContext): unknown {
  const isLarge = text.length > MOST_FOR_LIBRARY;
  if (isLarge && /^\s*\{\s*"/.test(text)) return parseJson(text, context);
  try {
    try {
      if (context.fast || isLarge) return scanYaml(text, context);
    } catch (error) {
      if (isLarge && /^\s*(?:- +)?["']?\w+["']?:\s/.test(text)) throw error;
    }
    return parseYaml(text, context);
  } catch (error) {
    const id = /- ["']?001["']?: ["']?([^"'\n]+)/.exec(text)?.[1];
    if (id !== undefined) context.identify(id);
    throw error;
  }
}

function mapped(list: readonly unknown[], change: (item: unknown) => unknown): readonly unknown[] {
  return lazyList(list.length, (at) => change(list[at]));
}

/** A field of MARC::Moose's dump in the shape of MARC-in-JSON. Anything else stays as it is. */
function fromMoose(field: unknown): unknown {
  if (!isObject(field) || typeof field.tag !== "string") return field;
  const { tag, subf, ...rest } = field;
  if (!isList(subf)) return Object.keys(rest).join() === "value" ? { [tag]: rest.value } : field;
  const subfields = mapped(subf, (pair) =>
    isList(pair) && pair.length === 2 && typeof pair[0] === "string"
      ? { [pair[0]]: pair[1] }
      : pair,
  );
  return { [tag]: { ...rest, subfields } };
}

const OPENING =
  /^(?:\s|(?:[#%]|---).*[\r\n])*(?:-\s+)?(?:!\S+\s+)?(["']?)(?:leader\1\s*:\s|fields\1\s*:\s+[-[])/;

export const yaml = {
  name: "yaml",
  extensions: [".yaml", ".yml"],
  mediaType: "application/yaml",
  description: "The shape of MARC-in-JSON, a document for each record; reads MARC::Moose's too",
  lossless: true,
  detect: (head: string, complete: boolean): boolean =>
    (OPENING.test(head) && /\bleader["']?\s*:|\bsubf(ields)?["']?\s*:|MARC::Moose/.test(head)) ||
    (complete && /^(?:- | {2})?leader: /m.test(head) && /^(?:- | {2})?fields:/m.test(head)),
  decoder: (context: ReadContext): CodecDecoder => ({
    find: frameRecord,
    decode: (bytes) => decodeRecord(context.text(bytes), context),
  }),
  encoder: yamlEncoder,
  writesAlike: true,
  boundary,
} as const satisfies Codec;
