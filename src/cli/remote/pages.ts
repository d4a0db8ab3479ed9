/** Runs the pages of a harvest or a search through the pipeline. */
import { formats } from "../../node/formats.js";
import type { Progress } from "../../pipeline/input-reader.js";
import { pageInputs } from "../../pipeline/remote-input.js";
import { redactUrl } from "../../remote/url.js";
import type { PageSource } from "../../remote/page.js";
import { rewriteRecords } from "../outputs.js";
import type { Run } from "../run.js";
import type { TableOutput } from "../table-output.js";

interface PageOptions {
  /** A list that is written along with the records. */
  readonly beside?: Pick<TableOutput, "flush" | "close"> | undefined;
  /** How much is done, from 0 to 1. Default: by the server's count of records. */
  readonly share?: () => number;
}

export async function writePages(
  run: Run,
  source: PageSource,
  { beside, share }: PageOptions = {},
) {
  const file = redactUrl(run.inputs[0]!);
  let earlierBytes = 0;
  let page: Progress | undefined;
  const afterBatch = async (current: Progress) => {
    if (page && page.file !== current.file) earlierBytes += page.bytes;
    page = current;
    const { count, total } = source.progress;
    const done = share?.() ?? (total ? Math.min(1, count / total) : undefined);
    await run.afterBatch({ file, records: count, bytes: earlierBytes + page.bytes, share: done });
    await beside?.flush();
  };
  const open = () => pageInputs(source.pages(), formats);
  const result = await rewriteRecords(run, { open, afterBatch }, formats.marcxml);
  await beside?.close();
  return result;
}
