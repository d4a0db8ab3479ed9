/** The list that `--deleted` or `--not-found` names. */
import { utf8Bytes } from "../../model/bytes.js";
import { visible } from "../../model/diagnostic.js";
import { checkOutputName } from "../../node/output-names.js";
import type { Run } from "../run.js";
import { isTableName, openTable, type TableOutput } from "../table-output.js";

/** A table if the name says so. Any other file gets each row's first cell on a line. */
export async function openList(
  run: Run,
  option: string,
  path: string,
  headings: readonly string[],
): Promise<TableOutput<string>> {
  await run.files.writes(path, "other", option);
  if (isTableName(path)) return openTable(run, path, headings);
  checkOutputName(path, "the list is plain text or a table");
  const sink = await run.open({ name: "text" }, path);
  let lines = "";
  const flush = async () => {
    sink.write(utf8Bytes(lines));
    lines = "";
    await sink.drain?.();
  };
  return {
    write: ([value = ""]) => void (lines += `${visible(value)}\n`),
    flush,
    close: () => flush().then(() => sink.commit()),
  };
}
