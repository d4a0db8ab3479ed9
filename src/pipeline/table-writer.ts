/** Writes rows that are not made from a record, for the command and the page. */
import type { CellValue, RowFormat } from "../formats/codec.js";
import { ByteWriter } from "../model/bytes.js";
import type { Sink } from "../model/sink.js";
import { wholeFileSink } from "./whole-file.js";

export interface TableWriter {
  /** Takes a row, which waits in memory until `flush`. */
  write(cells: readonly CellValue[]): void;
  flush(): Promise<void>;
  /** Writes the rest, and commits the sink. */
  close(): Promise<void>;
}

export function tableWriter(rows: RowFormat, file: Sink): TableWriter {
  const sink = rows.wholeFile ? wholeFileSink(rows.wholeFile, file) : file;
  const out = new ByteWriter();
  out.text(rows.header ?? "");
  let count = 0;

  const flush = async () => {
    sink.write(out.written());
    out.length = 0;
    await sink.drain?.();
  };
  return {
    write(cells) {
      if (count++ > 0) out.text(rows.separator ?? "");
      rows.encodeRow(cells, out);
    },
    flush,
    async close() {
      out.text(rows.footer ?? "");
      await flush();
      await sink.commit();
    },
  };
}

/** The first `length` units of a cell and an ellipsis, without half of a surrogate pair. */
export function cutCell(cell: string, length: number): string {
  return `${cell.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…`;
}
