/** A row for each record, and a column for each MARCspec: what `marchub select` writes. */
import { compileSpec } from "../../marcspec/index.js";
import type { Codec } from "../codec.js";
import { csvRow } from "./cells.js";

export interface Columns {
  readonly specs: readonly string[];
  /** The first row, if there is one. */
  readonly headings: readonly string[] | undefined;
  /** What stands between a column's values. */
  readonly join: string;
  readonly delimiter: "," | "\t";
  readonly formulaGuard: boolean;
}

export function columns(plan: Columns): Pick<Codec, "name" | "encoder" | "writesAlike"> {
  const { headings, join } = plan;
  const selectors = plan.specs.map(compileSpec);
  return {
    name: plan.delimiter === "," ? "csv" : "tsv",
    writesAlike: true,
    encoder: () => ({
      header: headings && csvRow(headings, plan),
      encode(record, out) {
        const cells = selectors.map((values) => values(record).join(join));
        out.text(csvRow(cells, plan));
      },
    }),
  };
}
