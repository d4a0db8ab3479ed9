/** A download of records. It runs them through the pipeline, and reports all that is lost. */
import { Policy } from "../../../src/hub/policy.js";
import { writeSettings } from "../../../src/hub/settings.js";
import { RecordWriter } from "../../../src/hub/writer.js";
import { MarcError } from "../../../src/model/diagnostic.js";
import type { MarcRecord } from "../../../src/model/record.js";
import type { Batch } from "../../../src/pipeline/input-reader.js";
import { EncodedOutput } from "../../../src/pipeline/output.js";
import { Pipeline } from "../../../src/pipeline/pipeline.js";
import type { Step } from "../../../src/steps/step.js";
import { AS_READ, type WriteRequest, type WriteResult } from "../../messages.js";
import { entriesOf, type Entry } from "../batch.js";
import { findingsOf, isFault } from "../findings.js";
import { attempt, compile, isChanged } from "../steps.js";
import { BlobSink } from "./blob-sink.js";
import { EntryOrigin } from "./entry-origin.js";
import { isLoss, isRepairOfReading } from "./losses.js";
import { Report } from "./report.js";
import { targetOf } from "./target.js";

/** `onProgress` gets a number from 0 to 1. */
export async function write(
  request: WriteRequest,
  onProgress: (share: number) => void,
): Promise<WriteResult> {
  const { steps, rules, hasFindings } = request;
  const script = steps && (await compile(steps));
  const report = new Report();
  const { counts, totals } = report;
  const policy = { mode: "forgiving", onDiagnostic: report.add } as const;
  const origin = new EntryOrigin(new Policy(policy));
  const target = targetOf(request, origin);
  const writer = new RecordWriter(target.format, writeSettings({ ...target.options, ...policy }));
  const sink = new BlobSink();

  const isChosen = (entry: Entry, result: MarcRecord | undefined) =>
    hasFindings === undefined || hasFindings === findingsOf(entry, result, rules).some(isFault);

  /** What the current record has become, if it has gone on to the writer. */
  let result: MarcRecord | undefined;
  const edit: Step = {
    apply(record) {
      const edited = script ? attempt(script, record) : record;
      const isFailure = edited instanceof MarcError;
      if (!isChosen(origin.entry, isFailure ? record : (edited ?? record))) return undefined;
      if (isFailure) throw edited;
      if (!edited) counts.rejected++;
      // An output knows an unchanged record by its identity.
      const read = origin.entry.read!;
      return (result = edited && (isChanged(read, edited) ? edited : read));
    },
    takeCounts: script && (() => script.takeCounts()),
    notes: script && ((taken) => script.notes(taken)),
  };

  /** The pipeline is done with a record before it takes the next, so after `yield` its fate is known. */
  function* recordOf(entry: Entry): Generator<MarcRecord> {
    const before = { ...totals, count: writer.count };
    origin.entry = entry;
    if (entry.isDeleted) counts.deleted += Number(hasFindings === undefined);
    else if (entry.record) yield entry.record;
    else if (isChosen(entry, undefined)) report.add(entry.findings.at(-1)!);

    if (writer.count === before.count) counts.missing += Number(totals.error > before.error);
    else {
      target.lossesOf(result!).forEach(report.add);
      counts.changed += Number(result !== entry.read);
      counts.withLosses += Number(totals.warning > before.warning);
      counts.unrepaired += Number(!!target.format.isCopy && entry.findings.some(isRepairOfReading));
    }
  }

  function* recordsOf(entries: readonly Entry[]): Generator<MarcRecord> {
    for (const entry of entries) yield* recordOf(entry);
  }

  async function* source(): AsyncGenerator<Batch> {
    for await (const { entries, originals, progress } of entriesOf(request)) {
      if (request.output === AS_READ)
        origin.originals = new Uint8Array(await originals.arrayBuffer());
      yield { origin, records: recordsOf(entries) };
      onProgress(progress);
    }
    const unread = request.notices.filter((each) => each.severity === "error" || isLoss(each));
    unread.forEach(report.add);
    counts.unread = unread.length;
  }

  const pipeline = await Pipeline.create([edit], new EncodedOutput(writer, sink));
  await pipeline.run(source(), () => report.flush(), report.add);
  counts.written = writer.count;
  return { blob: await sink.blob(), extension: target.extension, ...report.finish() };
}
