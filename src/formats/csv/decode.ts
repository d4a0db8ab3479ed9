import { MarcError, quote } from "../../model/diagnostic.js";
import type { Subfield } from "../../model/field.js";
import type { CodecDecoder, ReadContext } from "../codec.js";
import type { DraftField } from "../format.js";
import { isLeaderRow, rowFault, TableFramer } from "./frame.js";
import { type Column, COLUMNS, type Header } from "./header.js";
import { cellOf, isEmptyRow, rowAt } from "./rows.js";

type Cells = Record<Column, string>;

/** What spreadsheets make of long numbers, of what looks like a date, and of failed formulas. */
const REWRITTEN =
  /^(?:\d(?:[.,]\d+)?E\+\d\d+|\d\d?-[A-Z][a-z]{2}|[A-Z][a-z]{2}-\d\d|#(?:NAME\?|VALUE!|REF!|DIV\/0!)|#{4,}|Err:5\d\d)$/;
const ADVICE = "import every column as text";

export function tableDecoder(context: ReadContext): CodecDecoder {
  const framer = new TableFramer(context);
  const checkOrder = orderChecker();
  let sawSpreadsheet = false;
  return {
    find: (input) => framer.find(input),
    decode(bytes) {
      const rows = readRows(context.text(bytes), framer.header!, context);
      const leader = rows.find(({ field, tag }) => isLeaderRow(field, tag.trim()));
      checkOrder(Number(rows[0]?.record), leader !== undefined, framer.header!);
      // A tag without its zeros shows that a spreadsheet took cells for numbers.
      const isDamaged = rows.some(({ tag }) => /^\d\d?$/.test(tag));
      if (isDamaged || sawSpreadsheet) for (const row of rows) checkValue(row, context);
      const fields = toFields(
        rows.filter((row) => row !== leader),
        context,
      );
      const record = context.record(leader?.value, fields);
      if (isDamaged && !sawSpreadsheet) {
        sawSpreadsheet = true;
        const message = `tags have lost their leading zeros and get them back, but values such as a 001 may have lost theirs too; ${ADVICE}`;
        context.note("SPREADSHEET_DAMAGE", message);
      }
      return record;
    },
  };
}

/**
 * Throws for rows that a sort has parted from their record. Their number lies among those already
 * met under this header, and they or earlier rows lack a leader.
 */
function orderChecker(): (number: number, hasLeader: boolean, header: Header) => void {
  let met: { header: Header; least: number; most: number; lacksLeader: boolean } | undefined;
  return (number, hasLeader, header) => {
    if (Number.isNaN(number)) return;
    if (met?.header !== header)
      met = { header, least: Infinity, most: -Infinity, lacksLeader: false };
    if (number >= met.least && number <= met.most && (!hasLeader || met.lacksLeader)) {
      const message = `the rows of record ${number} stand apart; sort the table by record and field`;
      throw new MarcError("SPREADSHEET_DAMAGE", message);
    }
    met.least = Math.min(met.least, number);
    met.most = Math.max(met.most, number);
    met.lacksLeader ||= !hasLeader;
  };
}

function readRows(text: string, header: Header, context: ReadContext): Cells[] {
  const bytes = new TextEncoder().encode(text);
  const input = { bytes, start: 0, final: true };
  const places = COLUMNS.map((column) => header.names.indexOf(column));
  const others = [...header.names.keys()].filter((at) => !places.includes(at));
  const rows: Cells[] = [];
  while (input.start < bytes.length) {
    const row = rowAt(input, input.start, header)!;
    input.start = row.end;
    if (isEmptyRow(bytes, row, header)) continue;
    const cell = (column: number) => cellOf(bytes, row, places[column]!);
    const [record, field, tag, value] = [cell(0).trim(), cell(1).trim(), tidy(cell(2), 3), cell(6)];
    if (row.fault || record === "") throw rowFault(bytes, row);
    const [ind1, ind2, code] = [tidy(cell(3), 1), tidy(cell(4), 1), tidy(cell(5), 1)];
    rows.push({ record, field, tag, ind1, ind2, code, value });
    if (/^(00)?1$/.test(tag)) context.identify(value);
    for (const at of others) {
      if (cellOf(bytes, row, at) === "") continue;
      const message = `MARC has no place for the column ${quote(header.names[at]!)}, and it is left out`;
      context.warn("EXTRA_DATA", message);
    }
  }
  return rows;
}

/** A blank may be a tag's, an indicator's or a code's own, unless it makes the cell too wide. */
function tidy(cell: string, width: number): string {
  return cell.length > width ? cell.trim() : cell;
}

function fullTag(tag: string): string {
  return /^\d\d?$/.test(tag) ? tag.padStart(3, "0") : tag;
}

function checkValue({ tag, value }: Cells, context: ReadContext): void {
  if (!REWRITTEN.test(value) && !(fullTag(tag) === "005" && /^\d{14}$/.test(value))) return;
  const message = `a spreadsheet seems to have rewritten the value ${quote(value)}; ${ADVICE}`;
  context.warn("SPREADSHEET_DAMAGE", message, fullTag(tag));
}

function toFields(rows: readonly Cells[], context: ReadContext): DraftField[] {
  const fields: DraftField[] = [];
  const opened = new Map<string, { ind1: string; ind2: string; subfields: Subfield[] }>();
  for (const row of rows) {
    const { code, value } = row;
    const tag = fullTag(row.tag);
    if (row.ind1 + row.ind2 + code === "") {
      fields.push({ tag, value });
      continue;
    }
    const key = `${row.field} ${tag}`;
    let field = row.field === "" ? undefined : opened.get(key);
    if (!field) {
      // Many tools trim a cell that holds only a blank.
      opened.set(key, (field = { ind1: row.ind1 || " ", ind2: row.ind2 || " ", subfields: [] }));
      fields.push({ tag, ...field });
    } else if ((row.ind1 || field.ind1) + (row.ind2 || field.ind2) !== field.ind1 + field.ind2) {
      const message = `the rows of field ${row.field} differ in their indicators, and the first row's are kept`;
      context.warn("BAD_INDICATOR", message, tag);
    }
    const latest = fields.at(-1)!;
    if (!("subfields" in latest) || latest.subfields !== field.subfields) {
      const message = `the rows of field ${row.field} stand apart, and are joined; a new field needs its own number`;
      context.warn("SPREADSHEET_DAMAGE", message, tag);
    }
    if (code + value !== "") field.subfields.push({ code, value });
  }
  return fields;
}
