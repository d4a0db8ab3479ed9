import { readFileSync } from "node:fs";
import { savedText } from "../hub/saved-text.js";
import { visible } from "../model/diagnostic.js";
import { isSystemError } from "../pipeline/errors.js";
import { isHttpUrl, redactUrl } from "../remote/url.js";
import { messageLine } from "./messages.js";
import { type Run, usageError } from "./run.js";
import { printErr } from "./terminal.js";

/** A script, a table or a list that a run is given. `-` is standard input. */
export function readTextFile(run: Run, path: string): string {
  if (isHttpUrl(path))
    throw usageError(
      `only records and sheets are fetched, so save ${redactUrl(path)} as a file first`,
    );
  run.files.reads([path], "other");
  let bytes;
  try {
    bytes = readFileSync(path === "-" ? 0 : path);
  } catch (error) {
    throw isSystemError(error) ? Object.assign(error, { path }) : error;
  }
  if (bytes.toString("latin1", 0, 4) === "PK\x03\x04")
    throw usageError(`${visible(path)} is a workbook or an archive; save it as CSV or as text`);
  const { text, isGuess } = savedText(bytes);
  if (isGuess && !run.options.quiet) {
    const advice = "if its letters are others, save it as UTF-8";
    printErr(messageLine("info", `${visible(path)} is read as windows-1252; ${advice}`));
  }
  return text;
}
