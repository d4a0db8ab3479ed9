/** The formats beyond the core, against other tools and other projects' samples. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { detectFormat, isDataField, type MarcRecord } from "marchub";
import { afterAll, describe, expect, it } from "vitest";
import { book, fixture, read, write } from "../formats/line-support.js";

const corpus = (path: string) =>
  fileURLToPath(new URL(`../../../shared/corpus/${path}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "marchub-formats-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(data: string | Uint8Array): string {
  const path = join(folder, "data");
  writeFileSync(path, data);
  return path;
}

const run = (tool: string, ...args: string[]) => execFileSync(tool, args, { maxBuffer: 1 << 28 });
const gpoBytes = Buffer.concat(
  readdirSync(corpus("gpo/utf8")).map((name) => readFileSync(corpus(`gpo/utf8/${name}`))),
);
const gpo = read(gpoBytes).records;

/** The records that the format takes without a warning. */
const heldBy = (format: string) =>
  gpo.filter((record) => write([record], format).codes.length === 0);
const differing = (found: MarcRecord[], expected: MarcRecord[]) => [
  ...(found.length === expected.length ? [] : ["the count"]),
  ...expected
    .filter((record, at) => !found[at]?.equals(record))
    .map((record) => record.value("001")),
];
const asLists = ({ fields }: MarcRecord) =>
  fields.map((field) =>
    isDataField(field)
      ? [
          field.tag,
          field.ind1,
          field.ind2,
          ...field.subfields.flatMap(({ code, value }) => [code, value]),
        ]
      : [field.tag, field.value],
  );

describe("the GPO records", () => {
  it.each(["aleph-sequential", "line", "yaml", "csv", "tsv"])(
    "pass through %s unchanged",
    (format) => {
      const { text, codes } = write(gpo, format);
      const back = read(text);
      // Aleph's placeholders stand among real numbers here, which draws one note.
      const notes = format === "aleph-sequential" ? ["SYSTEM_NUMBER"] : [];
      expect([...codes, ...back.codes, ...differing(back.records, gpo)]).toEqual(notes);
    },
  );

  it("pass through microlif, but for underscores", () => {
    const held = heldBy("microlif");
    expect(held).toEqual(gpo.filter((record) => !record.matches(/_[a-z\d]/)));
    expect(differing(read(write(held, "microlif").text).records, held)).toEqual([]);
  });

  it("become well-formed Dublin Core, each with its title", () => {
    const { text } = write(gpo, "dublin-core");
    run(
      "python3",
      "-c",
      "import sys, xml.etree.ElementTree as t; t.parse(sys.argv[1])",
      saved(text),
    );
    expect(
      read(text, { mode: "strict" }).records.filter((record) => record.get("245")),
    ).toHaveLength(gpo.length);
  });
});

describe("MARC::File::MicroLIF", () => {
  const script = `
    my $file = MARC::File::MicroLIF->in($ARGV[0]); my @all;
    while (my $record = $file->next) {
      push @all, [map { [q() . $_->tag, $_->is_control_field ? $_->data
        : ($_->indicator(1), $_->indicator(2), map { @$_ } $_->subfields)] } $record->fields];
    }
    print JSON::PP->new->encode(\\@all);`;
  const perl = (path: string): unknown =>
    JSON.parse(run("perl", "-MMARC::File::MicroLIF", "-MJSON::PP", "-e", script, path).toString());

  it.each(readdirSync(corpus("marc-perl")).filter((name) => name.endsWith(".lif")))(
    "gives our fields for %s",
    (name) => {
      const path = corpus(`marc-perl/${name}`);
      const { records } = read(readFileSync(path));
      expect(records.map(asLists)).toEqual(perl(path));
      if (name === "sample100.lif") expect(records).toHaveLength(100);
    },
  );

  it("reads what we write", () => {
    const records = [book, ...heldBy("microlif").slice(0, 300)];
    expect(perl(saved(write(records, "microlif").text))).toEqual(records.map(asLists));
  });
});

describe("NatLibFi's Aleph samples", () => {
  const sample = (name: string) => readFileSync(corpus(`natlibfi-aleph/${name}`), "utf8");
  const display = (record: MarcRecord) => [
    `LDR    ${record.leader}`,
    ...record.fields.map((field) =>
      isDataField(field)
        ? `${field.tag} ${field.ind1}${field.ind2} ${field.subfields.map(({ code, value }) => `‡${code}${value}`).join("")}`
        : `${field.tag}    ${field.value}`,
    ),
  ];

  it.each(readdirSync(corpus("natlibfi-aleph")).filter((name) => name.includes("from")))(
    "agree for %s",
    (name) => {
      const { records, codes } = read(sample(name));
      expect([records.flatMap(display), codes]).toEqual([
        sample(name.replace("from", "to")).split("\n").filter(Boolean),
        [],
      ]);
      const { text } = write(records, "aleph", { mode: "strict" });
      expect(read(text).records).toEqual(records);
      if (!sample(name).includes("$$9^")) expect(text.trimEnd()).toBe(sample(name).trimEnd());
    },
  );
});

describe("yaz-marcdump", () => {
  // yaz mends the entry map 45e0, which some of these records have.
  const mended = (records: MarcRecord[]) =>
    records.map((record) => record.withLeader({ entryMap: "4500" }));

  it("prints the line text that we write, and we read it", () => {
    const theirs = run("yaz-marcdump", saved(gpoBytes));
    expect(differing(read(theirs, { mode: "strict" }).records, mended(gpo))).toEqual([]);
    const fields = (text: string) => text.split("\n").filter((line) => !/^\(|^\d{5}/.test(line));
    expect(fields(write(gpo, "line").text)).toEqual(fields(theirs.toString()));
  });

  it.each(["line", "marcxchange"])("reads our %s", (format) => {
    const held = heldBy(format);
    const theirs = run("yaz-marcdump", "-i", format, "-o", "marc", saved(write(held, format).text));
    expect(differing(read(theirs).records, mended(held))).toEqual([]);
  });

  it("writes MarcXchange that we read", () => {
    const held = heldBy("marcxchange");
    const theirs = run("yaz-marcdump", "-o", "marcxchange", saved(write(held, "iso2709").text));
    expect(detectFormat(theirs)).toBe("marcxchange");
    expect(differing(read(theirs).records, mended(held))).toEqual([]);
  });
});

describe("marc4j's MARC-JSON", () => {
  const records = (name: string) => read(readFileSync(corpus(`marc4j/${name}.json`))).records;

  it.each([
    ["marc-json", "marc-in-json"],
    ["summerland-marc-json", "summerland-marc-in-json"],
    ["summerland-indented-marc-json", "summerland-marc-in-json"],
  ])("reads %s as the record in %s", (draft, twin) => {
    expect(records(draft)).toHaveLength(1);
    expect(records(draft)).toEqual(records(twin));
  });
});

describe("Python's csv module", () => {
  const script = `
import csv, json, sys
with open(sys.argv[1], newline="", encoding="utf-8") as file:
    rows = list(csv.DictReader(file, dialect=sys.argv[2], strict=True))
print(json.dumps([row["value"] for row in rows]))
with open(sys.argv[1], "w", newline="", encoding="utf-8-sig") as file:
    writer = csv.DictWriter(file, sorted(rows[0]), dialect=sys.argv[2], quoting=csv.QUOTE_ALL)
    writer.writeheader()
    writer.writerows(rows)`;

  it.each([
    ["csv", "excel"],
    ["tsv", "excel-tab"],
  ])("reads our %s, and we read what it saves", (format, dialect) => {
    const records = [...read(fixture("awkward.mrk")).records, ...gpo.slice(0, 300)];
    const path = saved(write(records, format, { formulaGuard: false }).text);
    const values = records.flatMap(({ leader, fields }) => [
      leader,
      ...fields.flatMap((field) =>
        isDataField(field) ? field.subfields.map(({ value }) => value) : field.value,
      ),
    ]);
    expect(JSON.parse(run("python3", "-c", script, path, dialect).toString())).toEqual(values);
    const back = read(readFileSync(path));
    expect([[...new Set(back.codes)], differing(back.records, records)]).toEqual([
      ["NOT_ASCII"],
      [],
    ]);
  });
});
