/** What `marchub stats` has counted, as text and as JSON. */
import type { Counts } from "../model/counts.js";
import { visible } from "../model/diagnostic.js";
import { KINDS } from "../steps/statistics.js";
import { columns, plural, withCommas } from "./terminal.js";

const BAR_WIDTH = 20;

type Entries = [name: string, count: number][];

export function statisticsJson(records: number, counts: Counts): string {
  const object = (prefix: string) => Object.fromEntries(byName(under(counts, prefix)));
  const tags = tagsOf(counts).map(
    ({ tag, subfields, ...rest }) =>
      [tag, { ...rest, subfields: Object.fromEntries(subfields) }] as const,
  );
  const all = {
    records,
    formats: object(KINDS.format),
    charsets: object(KINDS.charset),
    recordTypes: object(KINDS.recordType),
    tags: Object.fromEntries(tags),
  };
  return `${JSON.stringify(all, undefined, 2)}\n`;
}

export function statisticsText(total: number, counts: Counts, withBars: boolean): string {
  const bar = (count: number) =>
    withBars ? ["\u2588".repeat(Math.ceil((BAR_WIDTH * count) / total))] : [];
  const section = (title: string, prefix: string) => {
    const rows = under(counts, prefix)
      .sort((a, b) => b[1] - a[1])
      .map(([name, count]) => [name, count, ...bar(count)]);
    return `\n${title}\n${columns(rows, "  ")}`;
  };
  const tags = tagsOf(counts).map(({ tag, records, fields, subfields }) => {
    const codes = subfields.map(([code, count]) => `$${visible(code)} ${withCommas(count)}`);
    return [tag, records, ...bar(records), fields, codes.join("  ")];
  });
  const heading = `${plural(total, "record")}\n`;
  if (total === 0) return heading;
  return [
    heading,
    section("Formats", KINDS.format),
    section("Charsets", KINDS.charset),
    section("Record types (leader/06-07)", KINDS.recordType),
    `\nTags\n${columns([["tag", "records", ...(withBars ? [""] : []), "fields", "subfields"], ...tags], "  ")}`,
  ].join("");
}

function tagsOf(counts: Counts) {
  const tags = new Map(
    byName(under(counts, KINDS.fields)).map(([tag, fields]) => {
      const records = counts.get(KINDS.recordsWithTag + tag)!;
      return [tag, { tag, records, fields, subfields: [] as Entries }];
    }),
  );
  for (const [name, count] of byName(under(counts, KINDS.subfields)))
    tags.get(name.slice(0, 3))!.subfields.push([name.slice(3), count]);
  return [...tags.values()];
}

/** The counts whose keys open with `prefix`, by the rest of their keys. */
function under(counts: Counts, prefix: string): Entries {
  return [...counts]
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, count]) => [key.slice(prefix.length), count]);
}

function byName(entries: Entries): Entries {
  return entries.sort(([a], [b]) => (a < b ? -1 : 1));
}
