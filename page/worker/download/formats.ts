/** The formats of the table, under the names that a cataloguer knows. */
import type { Codec } from "../../../src/formats/codec.js";
import type { WriteOptions } from "../../../src/formats/options.js";
import { formats } from "../../../src/hub/full.js";
import type { Choices } from "../../messages.js";

export interface Output {
  /** The format's name, and for a variant also its option: `marc-in-json lines true`. */
  readonly value: string;
  readonly label: string;
  readonly format: Codec;
  readonly extension: string;
  readonly options: WriteOptions;
}

/** In the order of the lists. A format that is not here comes last, under its own name. */
const NAMES: Readonly<Record<string, string>> = {
  iso2709: "Binary MARC",
  mnemonic: "MarcEdit text",
  marcxml: "MARCXML",
  "marc-in-json": "MARC-in-JSON",
  csv: "Subfield table with commas",
  tsv: "Subfield table with tabs",
  "aleph-sequential": "Aleph sequential",
  microlif: "MicroLIF",
  line: "Line text of yaz",
  marcxchange: "MarcXchange",
  turbomarc: "TurboMARC",
  "marc-hash": "MARC-HASH",
  yaml: "YAML",
  mods: "MODS",
  "dublin-core": "Dublin Core",
  bibframe: "BIBFRAME",
};

type OutputVariant = readonly [name: string, extension: string, options: WriteOptions];

/** The ways to write a format, where there are several. The first is the format's default. */
const VARIANTS: Readonly<Record<string, readonly OutputVariant[]>> = {
  iso2709: [
    ["Binary MARC in UTF-8", ".mrc", {}],
    ["Binary MARC in MARC-8", ".mrc", { toCharset: "marc-8" }],
  ],
  "marc-in-json": [
    ["MARC-in-JSON", ".json", {}],
    ["MARC-in-JSON lines", ".jsonl", { lines: true }],
  ],
  "marc-hash": [
    ["MARC-HASH", ".marchash.json", {}],
    ["MARC-HASH lines", ".marchash.jsonl", { lines: true }],
  ],
  bibframe: [
    ["BIBFRAME, Turtle", ".ttl", { syntax: "turtle" }],
    ["BIBFRAME, RDF/XML", ".rdf", { syntax: "rdfxml" }],
    ["BIBFRAME, JSON-LD", ".jsonld", { syntax: "jsonld" }],
    ["BIBFRAME, N-Triples", ".nt", { syntax: "ntriples" }],
  ],
};

const ordered = [...new Set([...Object.keys(NAMES), ...Object.keys(formats)])]
  .map((name): Codec => formats[name]!)
  .filter(({ needsNode }) => !needsNode);

function plainly({ name, extensions }: Codec): OutputVariant {
  return [NAMES[name] ?? name, extensions[0] ?? "", {}];
}

function labelOf([name, extension]: OutputVariant): string {
  return `${name} (${extension})`;
}

export const outputs: readonly Output[] = ordered.flatMap((format) =>
  (VARIANTS[format.name] ?? [plainly(format)]).map((variant, at) => ({
    value: at === 0 ? format.name : `${format.name} ${Object.entries(variant[2]).flat().join(" ")}`,
    label: labelOf(variant),
    format,
    extension: variant[1],
    options: variant[2],
  })),
);

export function choices(): Choices {
  const readable = ordered.filter(({ isWriteOnly }) => !isWriteOnly);
  return {
    inputs: readable.map((format) => [format.name, labelOf(plainly(format))]),
    outputs: outputs.map(({ value, label }) => [value, label]),
  };
}
