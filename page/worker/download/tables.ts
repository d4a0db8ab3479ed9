/** The formats of a table that is meant for a spreadsheet. */
import type { ColumnFormat, TableLayout } from "../../../src/formats/codec.js";
import { csvColumns } from "../../../src/formats/csv/columns.js";
import { xlsxColumns } from "../../../src/formats/xlsx/columns.js";
import { tableOf } from "../../messages.js";

export const LAYOUT: Omit<TableLayout, "columns"> = {
  hasHeader: true,
  formulaGuard: true,
  lines: false,
};

/** Without a byte-order mark, Excel reads CSV in the code page of the machine. */
const markedCsv: ColumnFormat = {
  ...csvColumns,
  create(layout) {
    const rows = csvColumns.create(layout);
    return { ...rows, header: `\ufeff${rows.header}` };
  },
};

export function tableFormatOf(output: string): { format: ColumnFormat; extension: string } {
  const { extension } = tableOf(output)!;
  return { format: extension === ".xlsx" ? xlsxColumns : markedCsv, extension };
}
