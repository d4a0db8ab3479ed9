/** Streams rows into one sheet. Text is stored as text, so zeros stay and no formula runs. */
import type { ColumnFormat, FileWriter } from "../codec.js";
import { rowLines, rowsInWholeFile } from "../shared/row-lines.js";
import { MarcError } from "../../model/diagnostic.js";
import type { Sink } from "../../model/sink.js";

type SheetRow = (string | number | null)[];

const TEXT = "@";
const WIDTH = 28;

export const xlsxColumns: ColumnFormat = {
  name: "xlsx",
  longestCell: 32_767,
  create({ columns, hasHeader }) {
    const headings = columns.map(({ heading }) => heading);
    return rowsInWholeFile("xlsx", (sink) => xlsxFile(sink, headings, hasHeader));
  },
};

/** Takes rows as lines of JSON. */
export async function xlsxFile(
  sink: Sink,
  headings: readonly string[],
  hasHeader: boolean,
): Promise<FileWriter> {
  const { writeXlsxStream, XLSX_MAX_ROWS_PER_SHEET: mostRows } = await import("hucre/xlsx");
  // The package pulls rows, and the pipeline pushes them: a write waits until its batch is taken.
  const { readable, writable } = new TransformStream<string[], string[]>();
  const batches = writable.getWriter();
  async function* rows(): AsyncGenerator<SheetRow, void> {
    for await (const lines of readable)
      for (const line of lines)
        yield (JSON.parse(line) as SheetRow).map((cell) =>
          typeof cell === "string" ? escaped(cell) : cell,
        );
  }
  let failure: { readonly error: unknown } | undefined;
  let interrupt = (): void => {};
  const writing = (async () => {
    const rest = rows();
    const first = (await rest.next()).value;
    const top = [...(hasHeader ? [headings.map(escaped)] : []), ...(first ? [first] : [])];
    const file = writeXlsxStream(joined(top, rest), {
      name: "Records",
      // A column is formatted as text, so that what is typed there stays text too. One that starts
      // with a number is not.
      columns: headings.map((_, at) => ({
        width: WIDTH,
        ...(typeof first?.[at] !== "number" && { numFmt: TEXT }),
      })),
      ...(hasHeader && { freezePane: { rows: 1 } }),
    });
    for await (const chunk of file) sink.write(chunk);
  })().catch((error: unknown) => {
    failure = { error };
    interrupt();
  });
  const unlessFailed = async (work: Promise<unknown>) => {
    await new Promise<void>((done) => {
      interrupt = done;
      work.then(() => done(), interrupt);
      if (failure) done();
    });
    if (failure) throw failure.error;
  };

  let count = hasHeader ? 1 : 0;
  return {
    add(bytes) {
      const lines = rowLines(bytes);
      if ((count += lines.length) <= mostRows) return unlessFailed(batches.write(lines));
      const advice = "write CSV or Parquet, or select fewer records";
      throw new MarcError("TOO_MANY_ROWS", `a sheet of xlsx holds ${mostRows} rows; ${advice}`);
    },
    async end() {
      await unlessFailed(batches.close());
      await unlessFailed(writing);
    },
  };
}

async function* joined<Row>(top: Row[], rest: AsyncIterable<Row>): AsyncGenerator<Row> {
  yield* top;
  yield* rest;
}

/**
 * xlsx spells a character that XML lacks as `_x001B_`. hucre does not do so for U+FFFE and U+FFFF,
 * and does not escape text that already looks like such a spelling.
 */
function escaped(text: string): string {
  return text.replace(
    /_(?=x[\da-fA-F]{4})|[\ufffe\uffff]/g,
    (found) => `_x${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
}
