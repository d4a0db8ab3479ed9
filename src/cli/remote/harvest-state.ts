/** The file of `--state`, which carries the server's date from one harvest to the next. */
import { existsSync, readFileSync } from "node:fs";
import { savedText } from "../../hub/saved-text.js";
import { isSystemError } from "../../pipeline/errors.js";
import { datestampOf } from "../../remote/datestamp.js";
import { usageError } from "../run.js";

const VERSION = 1;

/** What was harvested. A date holds only for that. The URL has no secrets. */
export interface Scope {
  readonly url: string;
  readonly set: string | undefined;
  readonly prefix: string | undefined;
}

export function stateText(scope: Scope, since: string): string {
  return `${JSON.stringify({ version: VERSION, ...scope, since }, undefined, 2)}\n`;
}

/** The date in the file, or undefined if there is no file or an empty one. */
export function readState(path: string, scope: Scope): string | undefined {
  if (!existsSync(path)) return undefined;
  let state: Partial<Record<keyof Scope | "version" | "since", unknown>> | undefined;
  try {
    const { text } = savedText(readFileSync(path));
    if (text.trim() === "") return undefined;
    state = Object(JSON.parse(text)) as object;
  } catch (error) {
    if (isSystemError(error)) throw Object.assign(error, { path });
  }
  if (typeof state?.version === "number" && state.version > VERSION)
    throw usageError(`${path} was written by a later release of marchub`);
  const since = state?.version === VERSION ? datestampOf(String(state.since)) : undefined;
  if (!since)
    throw usageError(`${path} is no state file of a harvest; name another, which will be made`);
  const differs = {
    url: String(state!.url).replace(/\/$/, "") !== scope.url.replace(/\/$/, ""),
    set: state!.set !== scope.set,
    // A prefix that was not named may well have been this one.
    prefix:
      state!.prefix !== undefined && scope.prefix !== undefined && state!.prefix !== scope.prefix,
  };
  const other = (["url", "set", "prefix"] as const).find((key) => differs[key]);
  if (!other) return since;
  const [was, is] = [state![other], scope[other]].map((value) => JSON.stringify(value) ?? "none");
  throw usageError(
    `${path} is of a harvest whose ${other} is ${was}, not ${is}; give each harvest its own`,
  );
}
