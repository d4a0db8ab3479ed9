import { build } from "./build.js";
import { convert } from "./convert.js";
import { count } from "./count.js";
import { dedup } from "./dedup.js";
import { diff } from "./diff.js";
import { edit } from "./edit.js";
import { filter } from "./filter.js";
import { formats } from "./formats.js";
import { harvest } from "./harvest.js";
import { match } from "./match.js";
import { merge } from "./merge.js";
import { page } from "./page.js";
import { script } from "./script.js";
import { search } from "./search.js";
import { select } from "./select.js";
import { sort } from "./sort.js";
import { split } from "./split.js";
import { stats } from "./stats.js";
import { update } from "./update.js";
import { validate } from "./validate.js";
import { view } from "./view.js";

/** The commands by job, as the help and the man page list them. */
export const COMMAND_GROUPS = [
  { heading: "Convert and check", commands: [convert, validate, formats] },
  { heading: "Look inside", commands: [view, count, stats, page] },
  { heading: "Pick and change", commands: [filter, edit, sort, split] },
  { heading: "Use spreadsheets", commands: [select, update, build, script] },
  { heading: "Compare and match", commands: [diff, match, merge, dedup] },
  { heading: "Fetch", commands: [harvest, search] },
];

export const commands = COMMAND_GROUPS.flatMap((group) => group.commands);

export const DESCRIPTION = "convert, check and inspect MARC library records";

export const EXIT_CODES = [
  [0, "done"],
  [1, "bad data, an OAI-PMH or SRU error, failed validation, or differences"],
  [2, "wrong usage, or a file or URL that cannot be opened or written"],
] as const;
