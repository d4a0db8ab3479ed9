/** YAML: a document for each record, in the shape of MARC-in-JSON. */
import { isList } from "../../model/field.js";
import type { MarcRecord } from "../../model/record.js";
import type { Codec, CodecDecoder, ReadContext } from "../codec.js";
import { isObject } from "../payload/dialects.js";
import { readPayload } from "../payload/read.js";
import { splitLines } from "../text/lines.js";
import { yamlEncoder } from "./encode.js";
import { frameRecord } from "./frame.js";
import { parseYaml } from "./parse.js";
import { scanRecord } from "./scan.js";

function decodeRecord(text: string, context: ReadContext): MarcRecord {
  const lines = splitLines(text);
  const scanned = scanRecord(lines);
  if (scanned) return context.record(scanned.leader, scanned.fields);
  const source = lines.join("\n");
  const id = /- ["']?001["']?: ["']?([^"'\n]+)/.exec(source)?.[1];
  if (id !== undefined) context.identify(id);
  const value = parseYaml(source, context);
  // An item of a list is parsed with its dash.
  const record = isList(value) && value.length === 1 ? value[0] : value;
  if (!isObject(record) || !isList(record.fields)) return readPayload(record, context);
  return readPayload({ ...record, fields: record.fields.map(fromMoose) }, context);
}

/** A field of MARC::Moose's dump in the shape of MARC-in-JSON. Anything else stays as it is. */
function fromMoose(field: unknown): unknown {
  if (!isObject(field) || typeof field.tag !== "string") return field;
  const { tag, subf, ...rest } = field;
  if (!isList(subf)) return Object.keys(rest).join() === "value" ? { [tag]: rest.value } : field;
  const subfields = subf.map((pair) =>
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
} as const satisfies Codec;
