/** The format table as Node and the command have it. */
import { useIconv } from "../charsets/library.js";
import { allFormats } from "../formats/all.js";
import type { Codec, OutputFormat } from "../formats/codec.js";
import { csv, tsv } from "../formats/csv/index.js";
import { marcInJsonWithXml } from "../formats/marcxml-in-json.js";
import { createSharedTable, formatNamed, type FormatTable } from "../hub/table.js";
import type { EncodingPlan } from "../pipeline/output.js";
import { parquet } from "./parquet/index.js";

/** A format that holds only columns, and no records. */
type ColumnsOnly = Pick<Codec, "name" | "extensions" | "columns">;

// An entry takes the place of an earlier one of the same name. Columns are added here and not in
// src/formats, so that a bundle for a browser does not carry them.
const ENTRIES: readonly (Codec | ColumnsOnly)[] = [
  ...allFormats,
  { ...csv, columns: async () => (await import("../formats/csv/columns.js")).csvColumns },
  { ...tsv, columns: async () => (await import("../formats/csv/columns.js")).tsvColumns },
  {
    ...marcInJsonWithXml,
    columns: async () => (await import("../formats/json/columns.js")).jsonColumns,
  },
  parquet,
  {
    name: "xlsx",
    extensions: [".xlsx"],
    columns: async () => (await import("../formats/xlsx/columns.js")).xlsxColumns,
  },
];
const byName = new Map(ENTRIES.map((entry) => [entry.name, entry]));

useIconv();

/** The formats of records. */
export const formats = createSharedTable(
  [...byName.values()].filter((entry) => "decoder" in entry),
);

/** The entry that writes columns to a file with this extension. */
export function columnEntryOf(extension: string): ColumnsOnly | undefined {
  return ENTRIES.find(({ columns, extensions }) => columns && extensions.includes(extension));
}

/** Whether every thread knows the format. A worker does not know a registered one. */
export function isBuiltIn({ name }: Codec): boolean {
  return byName.has(name) && byName.get(name) === formats[name];
}

/** With `schemas`, the JSON formats also report what the schemas refuse. */
export async function tableForReading(schemas: boolean): Promise<FormatTable> {
  return schemas ? (await import("../validation/validating.js")).validating(formats) : formats;
}

export async function outputFormatOf({ format, columns }: EncodingPlan): Promise<OutputFormat> {
  if (!columns) return formatNamed(formats, format);
  const { recordsAsRows } = await import("../formats/shared/columns.js");
  return recordsAsRows(await byName.get(format)!.columns!(), columns);
}
