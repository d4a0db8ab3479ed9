// Writes the MARC 21 bibliographic rules from the Avram schema in Perl's MARC::Schema (Debian:
// libmarc-schema-perl). Only tags and codes are taken. src/marc21/rules/bibliographic.ts describes
// the notation and unpacks it. With --stdout, prints the file instead.
import { readFileSync, writeFileSync } from "node:fs";

const SOURCE = "/usr/share/perl5/auto/share/dist/MARC-Schema/marc-schema.json";
const TARGET = new URL("../src/marc21/rules/bibliographic.generated.ts", import.meta.url);

// The source lists no obsolete fields, or lists them as current.
const OBSOLETE_FIELDS = `011 211 212 214 241 261 262 265 301 302 303 304 305 308 315 350 400 410 411
  440 503 512 517 523 527 537 543 570 582 652 705 715 755 840 851 870 871 872 873`;
// Fields newer than the source, and holdings fields that may be embedded. Any content passes.
const UNCHECKED_FIELDS = `023 334 353 361 387 788 842 843 844 845 853 854 855 857 863 864 865 867
  868 876 877 878`;
// Subfields newer than the source, each with the fields that have it.
const REPEATABLE_SUBFIELDS = {
  0: "022 082 083 341 506 540 653 658 720",
  1: "022 082 083 341 506 540 653 658 720",
  4: "647 648",
  7: `041 082 083 084 100 110 111 130 210 240 245 246 247 250 255 256 264 300 335 336 348 370 377 380
    381 382 383 384 385 386 388 490 500 501 502 505 508 510 515 518 520 546 550 555 583 600 610 611
    630 647 648 650 651 653 655 700 710 711 720 730 751`,
  c: "348",
  d: "348",
  e: "647 648 856",
  g: "856",
  h: "856",
  i: "344",
  j: "344",
  l: "340 760 762 765 767 770 772 773 774 775 776 777 780 785 786 787 856",
  n: "856",
  p: "340",
  q: "340 856",
  r: "856",
  t: "856",
  x: "046",
  y: "490 533 800 810 811 830",
  z: "046 490",
};
const SINGLE_SUBFIELDS = { 3: "041 046 532", 5: "580 653 720 773 774 787" };
// Indicator values that the source lacks: field, indicator, current values, obsolete values.
const INDICATORS = [
  ["046", 1, "123", ""],
  ["382", 1, "23", ""],
  ["383", 1, "01", ""],
  ["384", 1, "2", ""],
  ["856", 2, "34", ""],
  ["100 700 800", 1, "", "2"],
  ["100 110 111 130 260", 2, "", "01"],
  ["700 710 711 730", 2, "", "013"],
];
// Codes newer than the source: field, type of material, position, values.
const CODES = [
  ["006", "Continuing Resources", "04", "ghjrst"],
  ["008", "Continuing Resources", "21", "ghjrst"],
  ["007", "Sound recording", "01", "br"],
  ["007", "Sound recording", "03", "n"],
];
// OCLC's encoding levels, which records from WorldCat carry in leader/17.
const OCLC_LEVELS = "EIJKLM";
// The other positions of the leader describe a serialization, which is checkRecord's business.
const LEADER_POSITIONS = ["05", "06", "07", "08", "09", "17", "18", "19"];

const words = (text) => text.trim().split(/\s+/);
const keys = (object) => Object.keys(object ?? {});
const codeMap = (codes) => Object.fromEntries([...codes].map((code) => [code, {}]));

function amendFields(fields) {
  for (const [table, repeatable] of [
    [REPEATABLE_SUBFIELDS, true],
    [SINGLE_SUBFIELDS, false],
  ]) {
    for (const [code, tags] of Object.entries(table)) {
      for (const tag of words(tags)) fields[tag].subfields[code] = { repeatable };
    }
  }
  for (const [tags, number, current, obsolete] of INDICATORS) {
    for (const tag of words(tags)) {
      const indicator = (fields[tag][`indicator${number}`] ??= { codes: codeMap(" ") });
      Object.assign(indicator.codes, codeMap(current));
      Object.assign((indicator["historical-codes"] ??= {}), codeMap(obsolete));
    }
  }
  fields["046"].repeatable = true;
  for (const tag of words(UNCHECKED_FIELDS)) fields[tag] = { repeatable: true };
  for (const tag of words(OBSOLETE_FIELDS)) fields[tag] = { deprecated: true };
}

function amendPositions(fields) {
  const { positions } = fields.LDR;
  Object.assign(positions["17"].codes, codeMap(OCLC_LEVELS));
  fields.LDR.positions = Object.fromEntries(LEADER_POSITIONS.map((at) => [at, positions[at]]));
  for (const [tag, type, at, codes] of CODES) {
    Object.assign(fields[tag].types[type].positions[at].codes, codeMap(codes));
  }
  // The source has the lists of countries and languages under subfields, a hyphen before each
  // discontinued code.
  const fromList = (tag, others) => {
    const listed = keys(fields[tag].subfields.a.codelist.codes);
    const current = listed.filter((code) => !code.startsWith("-"));
    const obsolete = listed.filter((code) => code.startsWith("-")).map((code) => code.slice(1));
    const padded = (codes) => codeMap(codes.map((code) => code.padEnd(3)));
    return { codes: padded([...current, ...others]), "historical-codes": padded(obsolete) };
  };
  const common = fields["008"].types["All Materials"].positions;
  common["15-17"] = fromList("044", ["|||"]);
  common["35-37"] = fromList("041", ["|||", "   ", "cnr"]);
}

function cell(current, obsolete, separator = "") {
  const list = (codes) => codes.join(separator).replaceAll(" ", "#");
  const gone = obsolete.filter((code) => !current.includes(code));
  return list(current) + (gone.length > 0 ? `/${list(gone)}` : "");
}

function indicatorCell(indicator) {
  if (indicator === null) return "#";
  const spelled = (codes) =>
    keys(codes).flatMap((code) =>
      code.length === 1 ? code : [..."0123456789".slice(+code[0], +code[2] + 1)],
    );
  return cell(spelled(indicator.codes), spelled(indicator["historical-codes"]));
}

function fieldLine(tag, field) {
  const status = field.deprecated ? "O" : field.repeatable ? "R" : "N";
  if (!field.subfields) return `${tag} ${status}`;
  const codes = keys(field.subfields);
  const marked = codes.map((code) => code + (field.subfields[code].repeatable ? "+" : ""));
  const obsolete = keys(field["historical-subfields"]).filter((code) => !codes.includes(code));
  const indicators = [field.indicator1, field.indicator2].map(indicatorCell);
  return [tag, status, ...indicators, cell(marked, obsolete)].join(" ");
}

function positionLines(tag, field) {
  const types = Object.entries({ "": field, ...field.types });
  return types.flatMap(([type, { positions = {} }]) =>
    Object.entries(positions)
      .filter(([, position]) => keys(position.codes).length > 0)
      .sort(([a], [b]) => parseInt(a) - parseInt(b))
      .map(([range, { codes, "historical-codes": obsolete, repeatableContent }]) => {
        const isWide = [...keys(codes), ...keys(obsolete)].some((code) => code.length > 1);
        const list = cell(keys(codes), keys(obsolete), isWide ? "," : "");
        return [tag, type, range, repeatableContent ? "flags" : "codes", list].join(";");
      }),
  );
}

const { fields } = JSON.parse(readFileSync(SOURCE, "utf8"));
amendPositions(fields);
amendFields(fields);
const tags = keys(fields).sort();
const table = (lineOf) => tags.flatMap((tag) => lineOf(tag, fields[tag])).join("\n");
const text = `// Generated by scripts/generate-rules.mjs from MARC::Schema 0.14. Do not edit.

export const FIELDS = \`${table(fieldLine)}\`;

export const POSITIONS = \`${table(positionLines)}\`;
`;
if (process.argv.includes("--stdout")) process.stdout.write(text);
else writeFileSync(TARGET, text);
