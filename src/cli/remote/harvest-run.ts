/** The work of `marchub harvest`, which is loaded only for that command. */
import { Policy } from "../../hub/policy.js";
import { utf8Bytes } from "../../model/bytes.js";
import { visible } from "../../model/diagnostic.js";
import { asFlag } from "../../model/remedy.js";
import { isDescriptor } from "../../node/files/identity.js";
import { checkOutputName } from "../../node/output-names.js";
import { redactUrl } from "../../remote/url.js";
import { boundOf } from "../../remote/datestamp.js";
import { Harvester, type HarvestOptions } from "../../remote/harvester.js";
import { parseUrl, withoutCredentials } from "../../remote/http.js";
import { Repository } from "../../remote/oai-pmh.js";
import { type Run, usageError } from "../run.js";
import { isTableName, openTable } from "../table-output.js";
import { columns, withCommas } from "../terminal.js";
import { readState, type Scope, stateText } from "./harvest-state.js";
import { openList } from "./list-output.js";
import { writePages } from "./pages.js";

export interface HarvestFlags extends Pick<
  HarvestOptions,
  "set" | "since" | "until" | "prefix" | "retries"
> {
  readonly deleted?: string;
  readonly state?: string;
  readonly list?: "formats" | "sets";
}

/** The options that `--list` can use, and those that every run has without being given. */
const FOR_LISTS = [
  "list",
  "output",
  "headers",
  "timeout",
  "retries",
  "quiet",
  "report",
  "formulaGuard",
];
const ALWAYS_SET = ["mode", "onDiagnostic", "onReject"];

export async function runHarvest(run: Run<HarvestFlags>): Promise<void> {
  const { options, inputs } = run;
  if (options.list) return printList(run, options.list);
  const deleted =
    options.deleted === undefined
      ? undefined
      : await openList(run, "deleted", options.deleted, ["identifier", "datestamp"]);
  const state = options.state === undefined ? undefined : await openState(run, options.state);
  const harvester = new Harvester(inputs[0]!, {
    ...options,
    since: state?.since ?? options.since,
    onDeleted: (...row) => deleted?.write(row),
  });
  const { totals } = await writePages(run, harvester, { beside: deleted });
  if (state && !deleted && harvester.deleted > 0) {
    const message =
      "the deleted records are not listed, and the next harvest will not bring them again; give --deleted with --state";
    new Policy(options).accept([{ code: "DELETED_RECORD", severity: "warning", message }], {});
  }
  await state?.save(harvester.nextSince);

  const advice = (deleted ?? state) ? "" : ", which --deleted FILE lists";
  const gone =
    harvester.deleted > 0 ? `; ${withCommas(harvester.deleted)} marked as deleted${advice}` : "";
  const since = state?.since
    ? `; changes since ${state.since}, the date in ${visible(options.state!)}`
    : "";
  run.summarize(`${totals}${gone}${since}\n`);
}

/** The file is replaced together with the other outputs, and only if the whole run succeeds. */
async function openState(run: Run<HarvestFlags>, path: string) {
  const { set, prefix } = run.options;
  if (isDescriptor(path) || /\.gz$/i.test(path))
    throw usageError("--state takes a plain file, which is read and then replaced");
  await run.files.writes(path, "other", "state");
  checkOutputName(path, "the state is JSON", (kind) => kind === "marc-in-json");
  const url = withoutCredentials(parseUrl(run.inputs[0]!));
  const scope: Scope = { url: redactUrl(url), set, prefix };
  const since = readState(path, scope);
  const given = boundOf("since", run.options.since);
  if (since && given && given > since)
    throw usageError(
      `--since is after ${since}, the date in ${path}, so the changes between them would be lost`,
    );
  const sink = await run.files.open(path);
  return {
    since,
    async save(next: string | undefined) {
      if (!next) {
        const message = `the list has broken off or has no valid responseDate, so ${path} stays as it was`;
        return new Policy(run.options).accept(
          [{ code: "SERVER_ERROR", severity: "warning", message }],
          {},
        );
      }
      if (run.files.hasClosedPipe)
        throw usageError(
          `a pipe was closed before all was written to it, so ${path} stays as it was`,
        );
      sink.write(utf8Bytes(stateText(scope, next)));
      await sink.commit();
    },
  };
}

async function printList(run: Run<HarvestFlags>, what: "formats" | "sets"): Promise<void> {
  const { options, inputs } = run;
  const unused = Object.entries({
    ...options,
    namespace: undefined,
    ...(!options.namespace && { noNamespace: true }),
  }).find(([name, value]) => value !== undefined && ![...FOR_LISTS, ...ALWAYS_SET].includes(name));
  if (unused)
    throw usageError(`--list harvests nothing, so ${asFlag(unused[0], undefined)} is not for it`);
  const headings = what === "sets" ? ["set", "name"] : ["prefix", "namespace", "schema"];
  const { output = "-" } = options;
  const table = isTableName(output)
    ? await openTable(run, output, headings)
    : void (await run.openText());
  const rows = (await new Repository(inputs[0]!, options)[what]()).map((item) =>
    Object.values(item),
  );
  if (rows.length === 0) run.summarize(`the repository has no ${what}\n`);
  if (!table) return run.print(columns(rows.map((row) => row.map(visible))));
  for (const row of rows) table.write(row);
  await table.close();
}
