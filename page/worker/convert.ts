/** A second pass, which writes the input in another format and accounts for what is not carried. */
import { formats } from "../../src/hub/full.js";
import { RecordReader } from "../../src/hub/reader.js";
import { readSettings, writeSettings } from "../../src/hub/settings.js";
import { formatNamed } from "../../src/hub/table.js";
import { RecordWriter } from "../../src/hub/writer.js";
import { describe, type Diagnostic } from "../../src/model/diagnostic.js";
import type { Source, Written } from "../messages.js";
import { pass } from "./pass.js";

const MOST_LISTED = 50;

export async function convert(
  source: Source,
  formatName: string,
  onProgress: (progress: number) => void,
): Promise<Written> {
  const format = formatNamed(formats, formatName);
  const listed: Record<Diagnostic["severity"], Diagnostic[]> = { error: [], warning: [], info: [] };
  const counts = { error: 0, warning: 0, info: 0 };
  let lines = "";
  const note = (diagnostic: Diagnostic) => {
    if (counts[diagnostic.severity]++ < MOST_LISTED) listed[diagnostic.severity].push(diagnostic);
    lines += `${diagnostic.severity}: ${describe(diagnostic)}\n`;
  };

  const writer = new RecordWriter(format, writeSettings({ mode: "forgiving", onDiagnostic: note }));
  const reader = new RecordReader(
    readSettings(formats, {
      format: source.format,
      charset: source.charset,
      mode: "forgiving",
      // Repairs stand beside their fields already. An error is something left out, by either side.
      onDiagnostic(diagnostic) {
        if (diagnostic.severity === "error") note(diagnostic);
      },
    }),
  );
  // Blobs keep the output off the heap.
  const [output, report]: [Blob[], Blob[]] = [[], []];
  const flush = () => {
    output.push(new Blob([writer.take() as Uint8Array<ArrayBuffer>]));
    if (lines) report.push(new Blob([lines]));
    lines = "";
  };
  const fatal = await pass(
    source.blob,
    reader,
    (record) => writer.write(record, reader),
    (progress) => {
      flush();
      onProgress(progress);
    },
  );
  if (fatal) note(fatal);
  writer.end();
  flush();

  const blob = new Blob(output, { type: format.mediaType });
  // A browser that has run out of room for blobs says so only when one is read.
  await blob.slice(-1).arrayBuffer();
  return {
    blob,
    extension: format.extensions[0] ?? "",
    count: writer.count,
    omissions: counts.error,
    losses: counts.warning,
    findings: Object.values(listed).flat().slice(0, MOST_LISTED),
    report: new Blob(report, { type: "text/plain" }),
  };
}
