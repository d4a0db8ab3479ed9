/** OAI-PMH's dates, which are in UTC, and are days or seconds as the server chooses. */
import { badOption } from "../model/option-values.js";

const DATE = /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d(?::\d\d)?)(?:\.\d+)?(Z|[+-]\d\d:\d\d))?$/;

/** To the second. A day stands for its first second, or with `isEnd` for its last. Undefined if it is no date. */
export function datestampOf(text: string, isEnd = false): string | undefined {
  const [, day, time = isEnd ? "23:59:59" : "00:00:00", zone = "Z"] = DATE.exec(text) ?? [];
  const moment = Date.parse(`${day}T${time}${zone}`);
  // Parsing takes February 30 for a day in March.
  if (Number.isNaN(moment) || !new Date(`${day}T00:00Z`).toISOString().startsWith(day!))
    return undefined;
  return toSeconds(moment);
}

export function toSeconds(moment: number): string {
  return new Date(moment).toISOString().replace(/\.\d+/, "");
}

/** The option `since` or `until`, to the second. */
export function boundOf(
  option: "since" | "until",
  given: string | Date | undefined,
): string | undefined {
  if (given === undefined) return undefined;
  const text = given instanceof Date && !Number.isNaN(+given) ? given.toISOString() : given;
  const datestamp = typeof text === "string" ? datestampOf(text, option === "until") : undefined;
  if (datestamp) return datestamp;
  throw badOption(
    option,
    "a day or a time with its zone, such as 2026-01-31 or 2026-01-31T12:00:00Z",
    text,
  );
}
