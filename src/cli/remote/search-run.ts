/** The work of `marchub search`, which is loaded only for that command. */
import { Policy } from "../../hub/policy.js";
import { quote } from "../../model/diagnostic.js";
import { cqlTerm, Searcher, type SearchOptions } from "../../remote/searcher.js";
import { idsIn } from "../../tables/id-list.js";
import { type Run, usageError } from "../run.js";
import { plural, withCommas } from "../terminal.js";
import { readTextFile } from "../text-file.js";
import { openList } from "./list-output.js";
import { writePages } from "./pages.js";

export interface SearchFlags extends Pick<SearchOptions, "recordSchema" | "retries"> {
  readonly query?: string;
  readonly index?: string;
  readonly values?: string;
  readonly notFound?: string;
}

export async function runSearch(run: Run<SearchFlags>): Promise<void> {
  const { query, index, values } = run.options;
  if (index !== undefined && values !== undefined) return lookUp(run, index, values);
  if (query === undefined) throw usageError("search takes --query, or --index with --values");
  const searcher = new Searcher(run.inputs[0]!, [query], run.options);
  const { totals } = await writePages(run, searcher);
  const { total } = searcher.progress;
  run.summarize(`${total === undefined ? "" : `${withCommas(total)} found; `}${totals}\n`);
}

async function lookUp(run: Run<SearchFlags>, index: string, path: string): Promise<void> {
  const { notFound } = run.options;
  if (!/^[^\s"()/<=>]+$/.test(index))
    throw usageError(`an index is one name, such as bath.isbn, not ${quote(index)}`);
  const values = valuesIn(run, path);
  const list =
    notFound === undefined ? undefined : await openList(run, "notFound", notFound, [index]);
  let missing = 0;
  const queries = values.map((value) => `${index}=${cqlTerm(value)}`);
  const searcher = new Searcher(run.inputs[0]!, queries, run.options, (at) => {
    missing++;
    list?.write([values[at]]);
  });
  const { totals } = await writePages(run, searcher, {
    beside: list,
    share: () => searcher.done / values.length,
  });

  const { done, failed } = searcher;
  const parts = [
    `${plural(values.length, "value")}, ${withCommas(missing)} with no record`,
    failed > 0 && `${withCommas(failed)} refused by the server`,
    done < values.length && `--limit was reached at value ${withCommas(done + 1)}`,
    totals,
  ];
  run.summarize(`${parts.filter(Boolean).join("; ")}\n`);
}

function valuesIn(run: Run, path: string): string[] {
  const text = readTextFile(run, path);
  if (/[\0-\x08\x1d-\x1f]/.test(text))
    throw usageError(`${path} is no text with a value on each line`);
  // Text that is copied from a web page brings marks of direction along.
  const values = idsIn(text.replace(/[\u200b\u200e\u200f\u202a-\u202e]/g, ""));
  const rounded = values.find((value) => /^\d[.,]\d+E\+\d+$/i.test(value));
  if (rounded) {
    const message = `a spreadsheet has rounded values such as ${quote(rounded)}; format their column as text`;
    new Policy(run.options).accept([{ code: "ROUNDED_NUMBER", severity: "warning", message }], {
      file: path,
    });
  }
  return values;
}
