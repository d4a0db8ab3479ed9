/** The first pass: reads and checks every record, and shelves it for paging. */
import { formats } from "../../src/hub/full.js";
import { RecordReader } from "../../src/hub/reader.js";
import { readSettings } from "../../src/hub/settings.js";
import { lint } from "../../src/marc21/index.js";
import { checkRecord } from "../../src/model/check.js";
import type { Diagnostic } from "../../src/model/diagnostic.js";
import { validating } from "../../src/validation/index.js";
import type { Source, Summary } from "../messages.js";
import { pass } from "./pass.js";
import type { Shelf } from "./shelf.js";
import { skippedView, viewOf } from "./view.js";

const MOST_NOTICES = 50;

export async function survey(
  source: Source,
  shelf: Shelf,
  onSummary: (summary: Summary) => void,
): Promise<void> {
  const charsets = new Set<string>();
  const notices: Diagnostic[] = [];
  let unlisted = 0;
  // A record's diagnostics come before the record; or before the next one's, if it is skipped.
  let pending: Diagnostic[] = [];
  let rejected: Uint8Array | undefined;
  const shelveSkipped = (before: number) => {
    if (pending.length === 0 || pending[0]!.recordNumber === before) return;
    shelf.add(skippedView(pending, rejected));
    [pending, rejected] = [[], undefined];
  };

  const reader = new RecordReader(
    readSettings(validating(formats), {
      format: source.format,
      charset: source.charset,
      mode: "forgiving",
      onDiagnostic(diagnostic) {
        if (diagnostic.recordNumber !== undefined) {
          shelveSkipped(diagnostic.recordNumber);
          pending.push(diagnostic);
        } else if (notices.length < MOST_NOTICES) notices.push(diagnostic);
        else unlisted++;
      },
      onReject(bytes, { recordNumber }) {
        if (recordNumber !== undefined) rejected = bytes;
      },
    }),
  );
  const report = (progress: number, done = false) => {
    const format = reader.format?.name;
    onSummary({ progress, done, format, charsets: [...charsets], notices, ...shelf.counts });
  };

  const fatal = await pass(
    source.blob,
    reader,
    (record) => {
      shelveSkipped(reader.count);
      const findings = pending.concat(checkRecord(record), source.lint ? lint(record) : []);
      shelf.add(viewOf(record, reader.place(), reader.charset, findings));
      charsets.add(reader.charset);
      pending = [];
    },
    report,
  );
  shelveSkipped(Infinity);
  if (unlisted > 0) {
    const message = `${unlisted} more like these are not listed`;
    notices.push({ code: "", severity: "info", message });
  }
  if (fatal) notices.unshift(fatal);
  report(1, true);
}
