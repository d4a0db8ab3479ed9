/** The work of `marchub select`, which is loaded only for that command. */
import { recordsAsRows } from "../../formats/shared/columns.js";
import { writeSettings } from "../../hub/settings.js";
import { RecordWriter } from "../../hub/writer.js";
import { parseColumns } from "../../marcspec/columns.js";
import { quote } from "../../model/diagnostic.js";
import { compileTagSelector, splitTags } from "../../model/selector.js";
import { isLinesName } from "../../node/encoding.js";
import { columnEntryOf } from "../../node/formats.js";
import { kindOfName } from "../../node/output-names.js";
import { EncodedOutput } from "../../pipeline/output.js";
import { type Run, usageError } from "../run.js";
import { extensionOf } from "../table-output.js";

export interface SelectFlags {
  readonly join?: string;
  readonly header?: boolean;
  readonly each?: string;
  readonly count?: boolean;
}

export async function runSelect(run: Run<SelectFlags>, list: string): Promise<void> {
  const { output = "-", join, header: hasHeader = true, formulaGuard = true } = run.options;
  const { mode, onDiagnostic, quiet, each, count } = run.options;
  const { entry, lines } = chooseFormat(run.options.to, output);
  const columns = { columns: parseColumns(list), hasHeader, join, formulaGuard, lines };
  const columnFormat = await entry.columns!();
  const format = recordsAsRows(columnFormat, columns);
  const { name } = format;
  if (!formulaGuard && !columnFormat.hasFormulaGuard)
    throw usageError(`--no-formula-guard is for csv and tsv; ${name} has no guard, and needs none`);
  if (columnFormat.namesColumns) {
    if (!hasHeader) throw usageError(`${name} names its columns, so --no-header is not for it`);
    const headings = columns.columns.map(({ heading }) => heading).concat(count ? "count" : []);
    const twice = headings.find((heading, at) => headings.indexOf(heading) < at);
    if (twice !== undefined)
      throw usageError(`two columns are called ${quote(twice)}; name one, as in Title=245$a`);
  }
  if (each !== undefined) checkTags(each);
  if (count)
    return (await import("./select-rows.js")).selectCounts(run, columnFormat, columns, each);
  if (each !== undefined)
    return (await import("./select-rows.js")).selectEach(run, columnFormat, columns, each);
  const writer = new RecordWriter(format, writeSettings({ mode, onDiagnostic, quiet }));
  const plan = { format: entry.name, columns, options: {} };
  await run.pipe({ output: new EncodedOutput(writer, await run.open(format), plan) });
}

function checkTags(list: string): void {
  const tags = splitTags(list);
  compileTagSelector(tags);
  if (tags.includes("LDR")) throw usageError("--each takes tags of fields, and LDR is no field");
}

/** `--to` names a format by its extension. An output whose name tells none is CSV. */
function chooseFormat(given: string | undefined, path: string) {
  const name = given?.toLowerCase() ?? extensionOf(path);
  const mayBeCsv = given === undefined && kindOfName(path) === undefined;
  const entry = columnEntryOf(`.${name}`) ?? (mayBeCsv ? columnEntryOf(".csv") : undefined);
  if (entry) return { entry, lines: isLinesName(`.${name}`) };
  throw usageError(`select writes csv, tsv, xlsx, json, jsonl or parquet, not ${name}`);
}
