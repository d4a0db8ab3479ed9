/** Writing records in a format, registered or not, and reading them back. */
import type { Format } from "../formats/format.js";
import type { ReadOptions } from "../formats/options.js";
import { RecordReader } from "../hub/reader.js";
import { readSettings, writeSettings } from "../hub/settings.js";
import { RecordWriter } from "../hub/writer.js";
import { describe, type Diagnostic, MarcError } from "../model/diagnostic.js";
import type { MarcRecord } from "../model/record.js";
import { compareLists, firstFew } from "./compare.js";
import type { DiffOptions } from "../steps/diff/diff.js";

export function write(
  format: Format,
  records: readonly MarcRecord[],
  onDiagnostic: (diagnostic: Diagnostic) => void = () => {},
  shape: "list" | "single" = "list",
): Uint8Array {
  const writer = new RecordWriter(format, writeSettings({ onDiagnostic }), shape);
  for (const record of records) writer.write(record);
  writer.end();
  return writer.take().slice();
}

export function read(
  format: Format,
  chunks: Iterable<Uint8Array>,
  options?: ReadOptions,
): MarcRecord[] {
  const table = { [format.name]: format };
  const reader = new RecordReader(
    readSettings(table, { quiet: true, ...options, format: format.name }),
  );
  const records: MarcRecord[] = [];
  for (const chunk of chunks) for (const record of reader.read(chunk)) records.push(record);
  return [...records, ...reader.finish()];
}

/** What the trip changed, with the warnings that may say why; or undefined. */
export function roundTripFault(
  format: Format,
  records: readonly MarcRecord[],
  options?: DiffOptions,
): string | undefined {
  const warnings: string[] = [];
  const onDiagnostic = (diagnostic: Diagnostic) => warnings.push(describe(diagnostic));
  let returned: MarcRecord[];
  try {
    returned = read(format, [write(format, records, onDiagnostic)], { onDiagnostic });
  } catch (error) {
    if (!(error instanceof MarcError) || error.code === "BAD_OPTION") throw error;
    return error.message;
  }
  const diff = compareLists(records, returned, options);
  return diff && [diff, ...firstFew(warnings)].join("\n");
}
