/** Reads every file once, in forgiving mode, into stored batches. The other jobs work on those. */
import { formats } from "../../../src/hub/full.js";
import { readSettings } from "../../../src/hub/settings.js";
import { utf8Text } from "../../../src/model/bytes.js";
import type { Diagnostic } from "../../../src/model/diagnostic.js";
import type { Origin } from "../../../src/model/origin.js";
import type { MarcRecord } from "../../../src/model/record.js";
import { withOutcome } from "../../../src/model/remedy.js";
import { InputReader } from "../../../src/pipeline/input-reader.js";
import { validating } from "../../../src/validation/validating.js";
import type { FileFacts, ReadRequest, ReadResult } from "../../messages.js";
import { BatchWriter, type Note } from "../batch.js";
import { inputsOf } from "./inputs.js";

const EXCERPT_SIZE = 2000;
// The copy lacks the formats that need Node.
const table = validating({ ...formats });

export async function* read({ files, ...options }: ReadRequest): AsyncGenerator<ReadResult> {
  const collector = new Collector();
  const settings = readSettings(table, {
    ...options,
    mode: "forgiving",
    onDiagnostic: (diagnostic) => collector.addDiagnostic(diagnostic),
    onReject: (bytes, { recordNumber }) => {
      if (recordNumber !== undefined) collector.excerpt = utf8Text(bytes.subarray(0, EXCERPT_SIZE));
    },
  });
  const inputReader = new InputReader(settings, {
    readsPastDamage: true,
    onFatal({ diagnostic }) {
      const hasBegun = inputReader.progress.records > 0;
      collector.notices.push(
        hasBegun ? withOutcome(diagnostic, "nothing after this is read") : diagnostic,
      );
    },
  });
  const total = files.reduce((sum, { size }) => sum + size, 1);
  let done = 0;
  const take = () => collector.take(Math.min(1, done / total));

  for await (const input of inputsOf(files, settings.framing, (count) => (done += count))) {
    collector.startFile(input.name, () => inputReader.reader!.formatName);
    for await (const { origin, records } of inputReader.read(input)) {
      for (const record of records) {
        collector.addRecord(record, origin);
        if (collector.batches.isFull) yield take();
      }
      // Skipped records fill a batch too.
      if (collector.batches.isFull) yield take();
    }
    collector.addSkipped();
  }
  yield collector.take(1);
}

/** What has been read and not yet handed to the page. Many small files share a batch. */
class Collector {
  readonly batches = new BatchWriter();
  /** Diagnostics that belong to no record. */
  readonly notices: Diagnostic[] = [];
  /** How the latest skipped record begins. */
  excerpt = "";

  private readonly files = new Set<FileFacts>();
  private file!: FileFacts;
  private formatName!: () => string;
  /** The diagnostics of one record. They come before it; if it is skipped, nothing follows them. */
  private pending: Diagnostic[] = [];

  startFile(name: string | undefined, formatName: () => string): void {
    this.file = { name, first: this.batches.next, count: 0, format: "", charsets: [] };
    this.formatName = formatName;
  }

  addDiagnostic(diagnostic: Diagnostic): void {
    const { code, recordNumber } = diagnostic;
    if (recordNumber !== undefined) {
      this.addSkipped(recordNumber);
      this.pending.push(diagnostic);
    } else
      this.notices.push(
        code === "EMPTY_INPUT" ? { ...diagnostic, severity: "warning" } : diagnostic,
      );
  }

  addRecord(record: MarcRecord, origin: Origin): void {
    const place = origin.place();
    this.addSkipped(place.recordNumber);
    this.add({ place, charset: origin.charset, findings: this.pending }, record);
  }

  /** Adds the record of the pending diagnostics as skipped, unless its number is `current`. */
  addSkipped(current?: number): void {
    const { pending: findings, excerpt } = this;
    if (findings.length === 0 || findings[0]!.recordNumber === current) return;
    const { file, recordNumber, line, byteOffset } = findings.at(-1)!;
    this.add({ place: { file, recordNumber, line, byteOffset }, charset: "", findings, excerpt });
  }

  take(progress: number): ReadResult {
    const files = [...this.files];
    this.files.clear();
    return { progress, batch: this.batches.take(), files, notices: this.notices.splice(0) };
  }

  private add(note: Note, record?: MarcRecord): void {
    const { file } = this;
    this.batches.add(note, record);
    this.files.add(file);
    file.count++;
    file.format = this.formatName();
    if (record && !file.charsets.includes(note.charset)) file.charsets.push(note.charset);
    [this.pending, this.excerpt] = [[], ""];
  }
}
