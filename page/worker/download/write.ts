/** The download. It runs the stored records through the pipeline, and reports all that is lost. */
import { writeSettings } from "../../../src/hub/settings.js";
import { RecordWriter } from "../../../src/hub/writer.js";
import { describe, type Diagnostic, MarcError, type Place } from "../../../src/model/diagnostic.js";
import type { MarcRecord } from "../../../src/model/record.js";
import type { Batch } from "../../../src/pipeline/input-reader.js";
import { EncodedOutput } from "../../../src/pipeline/output.js";
import { Pipeline } from "../../../src/pipeline/pipeline.js";
import { StoredOrigin } from "../../../src/pipeline/stored-origin.js";
import type { Step } from "../../../src/steps/step.js";
import type { WriteRequest, WriteResult } from "../../messages.js";
import { forPage } from "../../wording.js";
import { entriesOf, type StoredEntry } from "../batch.js";
import { outputs } from "./formats.js";
import { attempt, compile, isChanged } from "../steps.js";

const MOST_LISTED = 50;

/** `onProgress` gets a number from 0 to 1. */
export async function write(
  request: WriteRequest,
  onProgress: (share: number) => void,
): Promise<WriteResult> {
  const { batches, steps, unread } = request;
  const { format, extension, options } = outputs.find(({ value }) => value === request.output)!;
  const report = new Report();
  const settings = writeSettings({ ...options, mode: "forgiving", onDiagnostic: report.add });
  const origin = new EntryOrigin(settings.policy);
  const writer = new RecordWriter(format, settings);
  // Blobs keep the output off the heap.
  const parts: Blob[] = [];
  const output = new EncodedOutput(writer, {
    write: (bytes) => void parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>])),
    commit() {},
    abort() {},
  });

  const script = steps && (await compile(steps));
  let [changed, rejected, done] = [0, 0, 0];
  let isEdited = false;
  const edit: Step = {
    apply(record) {
      const edited = script ? attempt(script, record) : record;
      if (edited instanceof MarcError) throw edited;
      if (!edited) rejected++;
      isEdited = edited !== undefined && isChanged(record, edited);
      return edited;
    },
    takeCounts: script && (() => script.takeCounts()),
    notes: script && ((counts) => script.notes(counts)),
  };
  function* recordsOf(entries: readonly StoredEntry[]): Generator<MarcRecord> {
    for (const entry of entries) {
      origin.entry = entry;
      // Repairs are shown beside their fields already. An error is something that is left out.
      entry.findings.filter(({ severity }) => severity === "error").forEach(report.add);
      const { count } = writer;
      if (entry.record) yield entry.record;
      // A change counts only if the record could be written.
      if (isEdited && writer.count > count) changed++;
    }
  }
  async function* source(): AsyncGenerator<Batch> {
    for (const batch of batches) yield { origin, records: recordsOf(await entriesOf(batch)) };
    unread.forEach(report.add);
  }
  const pipeline = await Pipeline.create([edit], output);
  const afterBatch = () => {
    report.flush();
    onProgress(++done / batches.length);
  };
  await pipeline.run(source(), afterBatch, report.add);

  // With a type of its own, a browser would add an extension of its own to the name.
  const blob = new Blob(parts, { type: "application/octet-stream" });
  // A browser that has run out of room for blobs says so only when one is read.
  await blob.slice(-1).arrayBuffer();
  return { blob, extension, count: writer.count, changed, rejected, ...report.finish() };
}

/** The page keeps no format or original bytes for a record, and no step here asks for them. */
class EntryOrigin extends StoredOrigin {
  readonly formatName = "";
  entry!: StoredEntry;

  get charset(): string {
    return this.entry.charset;
  }

  place(): Place {
    return this.entry.place;
  }

  original(): Uint8Array {
    return new Uint8Array(0);
  }
}

/** Every diagnostic of a download as text, and the first few of each severity as data. */
class Report {
  private readonly listed: Record<Diagnostic["severity"], Diagnostic[]> = {
    error: [],
    warning: [],
    info: [],
  };
  private readonly counts = { error: 0, warning: 0, info: 0 };
  private readonly parts: Blob[] = [];
  private lines = "";

  readonly add = (diagnostic: Diagnostic): void => {
    const { severity } = diagnostic;
    if (this.counts[severity]++ < MOST_LISTED) this.listed[severity].push(diagnostic);
    this.lines += `${severity}: ${describe(forPage(diagnostic))}\n`;
  };

  flush(): void {
    if (this.lines) this.parts.push(new Blob([this.lines]));
    this.lines = "";
  }

  finish(): Pick<WriteResult, "omissions" | "losses" | "findings" | "report"> {
    this.flush();
    return {
      omissions: this.counts.error,
      losses: this.counts.warning,
      findings: Object.values(this.listed).flat().slice(0, MOST_LISTED),
      report: new Blob(this.parts, { type: "text/plain" }),
    };
  }
}
