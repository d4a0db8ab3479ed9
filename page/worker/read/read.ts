/** Reads every file once, in forgiving mode, into stored batches. The other jobs work on those. */
import { formats } from "../../../src/hub/full.js";
import { readSettings } from "../../../src/hub/settings.js";
import { withOutcome } from "../../../src/model/remedy.js";
import { InputReader } from "../../../src/pipeline/input-reader.js";
import { validating } from "../../../src/validation/validating.js";
import type { ReadRequest, ReadResult } from "../../messages.js";
import { Collector } from "./collector.js";
import { inputsOf } from "./inputs.js";

export async function* read({ files, ...options }: ReadRequest): AsyncGenerator<ReadResult> {
  // Mended records are no longer what their bytes say.
  const collector = new Collector(!options.fixDoubleEncoding);
  const table = validating(formats, {
    dialectAdvice: "a download converts it",
    onRepair: collector.addRepair,
  });
  const settings = readSettings(table, {
    ...options,
    mode: "forgiving",
    onDiagnostic: (diagnostic) => collector.addDiagnostic(diagnostic),
    onReject: (bytes, { recordNumber }) => {
      if (recordNumber !== undefined) collector.addRejected(bytes);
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
    const chunks = collector.startFile(input, () => inputReader.reader!);
    for await (const { records } of inputReader.read({ ...input, chunks })) {
      for (const record of records) {
        collector.addRecord(record);
        if (collector.batches.isFull) yield take();
      }
      // Skipped records fill a batch too.
      if (collector.batches.isFull) yield take();
    }
    collector.endFile();
  }
  yield collector.take(1);
}
