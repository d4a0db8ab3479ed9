/** A download of the findings, with the columns of `marchub validate -o`. */
import type { Diagnostic } from "../../../src/model/diagnostic.js";
import { idOf } from "../../../src/model/record.js";
import { cutCell, tableWriter } from "../../../src/pipeline/table-writer.js";
import { FINDING_HEADINGS, findingCells, titleOf } from "../../../src/rules/finding-rows.js";
import type { WriteRequest, WriteResult } from "../../messages.js";
import { forPage } from "../../wording.js";
import { entriesOf } from "../batch.js";
import { findingsOf, isFault } from "../findings.js";
import { compile, resultOf } from "../steps.js";
import { BlobSink } from "./blob-sink.js";
import { Report } from "./report.js";
import { LAYOUT, tableFormatOf } from "./tables.js";

/** A spreadsheet holds no longer cell, and a message or a title can be cut without harm. */
const LONGEST_CELL = 32_000;

export async function writeFindings(
  request: WriteRequest,
  onProgress: (share: number) => void,
): Promise<WriteResult> {
  const { steps, rules, hasFindings, notices } = request;
  const script = steps && (await compile(steps));
  const { format, extension } = tableFormatOf(request.output);
  const rows = format.create({
    ...LAYOUT,
    columns: FINDING_HEADINGS.map((heading) => ({ heading })),
  });
  const file = new BlobSink();
  const table = tableWriter(rows, file);
  const report = new Report();

  const add = (finding: Diagnostic, title?: string) => {
    table.write(findingCells(finding, title).map(fitted));
    report.counts.written++;
  };

  for (const notice of notices) add(forPage(notice));
  for await (const { entries, progress } of entriesOf(request)) {
    for (const entry of entries.filter(({ isDeleted }) => !isDeleted)) {
      const result = resultOf(script, entry.record);
      const findings = findingsOf(entry, result, rules);
      const isChosen = hasFindings === undefined || hasFindings === findings.some(isFault);
      if (!isChosen || findings.length === 0) continue;
      const place = result ? { ...entry.place, recordId: idOf(result) } : entry.place;
      const title = result && titleOf(result);
      for (const finding of findings) add({ ...finding, ...place }, title);
    }
    await table.flush();
    onProgress(progress);
  }
  await table.close();
  return { blob: await file.blob(), extension, ...report.finish() };
}

function fitted(cell: string | number | undefined): string | number | null {
  if (typeof cell !== "string" || cell.length <= LONGEST_CELL) return cell ?? null;
  return cutCell(cell, LONGEST_CELL);
}
