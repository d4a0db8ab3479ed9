/** An output of rows that are not made from a record, such as findings, pairs or counts. */
import type { CellValue, ColumnFormat, TableLayout } from "../formats/codec.js";
import { quote } from "../model/diagnostic.js";
import { isLinesName } from "../node/encoding.js";
import { columnEntryOf } from "../node/formats.js";
import { checkOutputName } from "../node/output-names.js";
import { cutCell, tableWriter } from "../pipeline/table-writer.js";
import type { Run } from "./run.js";

export interface TableOutput<Cell = string | number> {
  /** Takes a row, which waits in memory until `flush`. */
  write(cells: readonly (Cell | undefined)[]): void;
  flush(): Promise<void>;
  /** Finishes the file. It is put in place when the run ends well. */
  close(): Promise<void>;
}

/** The extension in lower case and without its dot, looking past `.gz`. */
export function extensionOf(path: string): string {
  return /\.(\w+?)(?:\.gz)?$/i.exec(path)?.[1]!.toLowerCase() ?? "";
}

export function isTableName(path: string): boolean {
  return columnEntryOf(`.${extensionOf(path)}`) !== undefined;
}

/** Opens a table in the format that its name says, or else as CSV. Parquet's columns are text. */
export async function openTable(
  run: Run,
  path: string,
  headings: readonly string[],
): Promise<TableOutput> {
  const named = columnEntryOf(`.${extensionOf(path)}`);
  if (!named) checkOutputName(path, "a table is csv, tsv, xlsx, json, jsonl or parquet");
  return openRows(run, path, await (named ?? columnEntryOf(".csv"))!.columns!(), {
    columns: headings.map((heading) => ({ heading })),
    hasHeader: true,
    formulaGuard: run.options.formulaGuard ?? true,
    lines: isLinesName(path),
  });
}

/** Opens a table in a format that the caller has chosen. */
export async function openRows(
  run: Run,
  path: string,
  format: ColumnFormat,
  layout: TableLayout,
): Promise<TableOutput<CellValue>> {
  const rows = format.create(layout);
  const table = tableWriter(rows, await run.open(rows, path));
  const { longestCell = Infinity } = format;
  let count = 0;

  const fitted = (cell: CellValue | undefined, heading: string): CellValue => {
    if (typeof cell !== "string" || cell.length <= longestCell) return cell ?? null;
    const place = `${quote(heading)} in row ${count + Number(layout.hasHeader)} of ${path === "-" ? "the table" : path}`;
    const message = `${place} has ${cell.length} characters, and is cut to the ${longestCell} that a cell of ${rows.name} holds; CSV would keep it whole`;
    run.options.onDiagnostic?.({ code: "CELL_TOO_LONG", severity: "warning", message });
    return cutCell(cell, longestCell - 1);
  };
  return {
    ...table,
    write(cells) {
      count++;
      table.write(layout.columns.map(({ heading }, at) => fitted(cells[at], heading)));
    },
  };
}
