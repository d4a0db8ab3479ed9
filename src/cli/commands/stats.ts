import { Option } from "commander";
import type { RecordReader } from "../../hub/reader.js";
import { visible } from "../../model/diagnostic.js";
import { isDataField } from "../../model/field.js";
import type { MarcRecord } from "../../model/record.js";
import {
  badDataOptions,
  type CommandSpec,
  FILES,
  outputOption,
  readingOptions,
} from "../command.js";
import type { Run } from "../run.js";
import { columns, isTerminal, paint, plural, withCommas } from "../terminal.js";

const BAR_WIDTH = 20;

type Counts = Map<string, number>;

interface TagCounts {
  fields: number;
  records: number;
  /** The number of the latest record with this tag. */
  latest: number;
  readonly subfields: Counts;
}

class Statistics {
  records = 0;
  readonly formats: Counts = new Map();
  readonly charsets: Counts = new Map();
  readonly recordTypes: Counts = new Map();
  readonly tags = new Map<string, TagCounts>();

  add(record: MarcRecord, reader: RecordReader): void {
    this.records++;
    bump(this.formats, reader.format!.name);
    bump(this.charsets, reader.charset);
    bump(this.recordTypes, record.leader.slice(6, 8));
    for (const field of record.fields) {
      let counts = this.tags.get(field.tag);
      if (!counts)
        this.tags.set(
          field.tag,
          (counts = { fields: 0, records: 0, latest: 0, subfields: new Map() }),
        );
      counts.fields++;
      if (counts.latest !== this.records) counts.records++;
      counts.latest = this.records;
      if (isDataField(field)) for (const { code } of field.subfields) bump(counts.subfields, code);
    }
  }

  json(): string {
    const object = (counts: Counts) => Object.fromEntries(byKey(counts));
    const tags = byKey(this.tags).map(
      ([tag, { records, fields, subfields }]) =>
        [tag, { records, fields, subfields: object(subfields) }] as const,
    );
    const { records, formats, charsets, recordTypes } = this;
    const all = {
      records,
      formats: object(formats),
      charsets: object(charsets),
      recordTypes: object(recordTypes),
      tags: Object.fromEntries(tags),
    };
    return `${JSON.stringify(all, undefined, 2)}\n`;
  }

  text(withBars: boolean): string {
    const bar = (count: number) =>
      withBars ? ["\u2588".repeat(Math.ceil((BAR_WIDTH * count) / this.records))] : [];
    const section = (title: string, counts: Counts) => {
      const rows = [...counts]
        .sort((a, b) => b[1] - a[1])
        .map(([name, count]) => [name, count, ...bar(count)]);
      return `\n${title}\n${columns(rows, "  ")}`;
    };
    const tags = byKey(this.tags).map(([tag, { records, fields, subfields }]) => {
      const codes = byKey(subfields).map(
        ([code, count]) => `$${visible(code)} ${withCommas(count)}`,
      );
      return [tag, records, ...bar(records), fields, codes.join("  ")];
    });
    const heading = `${plural(this.records, "record")}\n`;
    if (this.records === 0) return heading;
    return [
      heading,
      section("Formats", this.formats),
      section("Charsets", this.charsets),
      section("Record types (leader/06-07)", this.recordTypes),
      `\nTags\n${columns([["tag", "records", ...(withBars ? [""] : []), "fields", "subfields"], ...tags], "  ")}`,
    ].join("");
  }
}

function bump(counts: Counts, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

function byKey<T>(map: Map<string, T>): [string, T][] {
  return [...map].sort(([a], [b]) => (a < b ? -1 : 1));
}

export const stats: CommandSpec = {
  name: "stats",
  summary: "count formats, charsets, record types, tags and subfields",
  operands: [FILES],
  options: () => [
    new Option("--json", "print the counts as JSON"),
    outputOption(),
    ...readingOptions(),
    ...badDataOptions(),
  ],
  examples: ["marchub stats catalogue.mrc", "marchub stats catalogue.mrc --keep 6XX --json"],
  async run(run: Run<{ readonly json?: boolean }>) {
    const { json, output } = run.options;
    await run.openText((text) =>
      json ? text : text.replace(/\u2588+/g, (bar) => paint("cyan", bar)),
    );
    const statistics = new Statistics();
    await run.each((record, reader) => statistics.add(record, reader));
    run.print(json ? statistics.json() : statistics.text(output === undefined && isTerminal(1)));
  },
};
