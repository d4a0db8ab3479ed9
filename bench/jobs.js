// What the benchmark compares. A contestant is a label and a function that gives its command line, so
// that inputs are made only when they are needed.
import { fileURLToPath } from "node:url";
import { input } from "./inputs.js";
import { SHAPES } from "./shapes.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const command = (file, args, threads = 1) => [
  ...[process.execPath, here("../dist/cli.js"), ...args, input(file)],
  ...["--threads", `${threads}`],
];
const ours = (file, ...args) => ["marchub", () => command(file, args)];
const to = (file, format, ...more) => ours(file, "convert", "--to", format, ...more);
const tool = (label, file, ...args) => [label, () => [...args, input(file)]];
const yaz = (file, flags) =>
  tool(`yaz-marcdump ${flags}`, file, "yaz-marcdump", ...flags.split(" "));
const program = (label, name, file, ...args) => [
  label,
  () => [process.execPath, here("programs.js"), name, input(file), ...args],
];

/** Where yaz has no such job, this one stands in. */
const USUAL = yaz("gpo.mrc", "-o marcxml");
const FROM_MARC8 = "-f marc8 -t utf8 -o marc";

const versusYaz = (file, format, flags) => [to(file, format), yaz(file, flags)];
const fromXml = (file) => versusYaz(file, "iso2709", "-i marcxml -o marc");
const versusParse = (file) => [to(file, "iso2709"), program("JSON.parse", "json-parse", file)];
const versusMarcjs = (way) => [
  program("", "marchub-values", "gpo.mrc", way),
  program("marcjs", "marcjs-values", "gpo.mrc"),
];
const validating = (file, format) =>
  ["validate", "parse"].map((part) => program("JSON.parse", "time-payloads", file, format, part));
const writeAndRead = (name, format, file) => [
  [`${name}, write`, to("gpo.mrc", format), USUAL],
  [`${name}, read`, to(file, "iso2709"), USUAL],
];
const onThreads = (name, file, ...args) => [
  name,
  ["", () => command(file, args, 2)],
  ["--threads 1", () => command(file, args)],
];

const PROXY = "https://proxy.example.org/login?url=";
const STEPS = ["delete 9XX", `prefix 856$u "${PROXY}"`, 'add 590 ## $a "For members."'];
const editing = (file) => ours(file, "edit", ...STEPS.flatMap((step) => ["-e", step]));
const FIX = `marc_remove('9..'); marc_replace_all('856u','^','${PROXY}'); marc_add('590','a','For members.')`;
const CATMANDU = ["sh", "-c", 'catmandu convert MARC to MARC --fix "$0" < "$1"', FIX];
const checking = (file) => ours(file, "validate", "--rules", "marc21");

/** Each job is a name, marchub, and its peer. */
export const TABLES = [
  {
    title: "Core formats",
    jobs: [
      ["ISO 2709 to MARCXML", to("gpo.mrc", "marcxml"), USUAL],
      ["ISO 2709 to MARC-in-JSON", ...versusYaz("gpo.mrc", "json", "-o json")],
      ["ISO 2709 to ISO 2709", ...versusYaz("gpo.mrc", "iso2709", "-o marc")],
      ["ISO 2709 to mnemonic", ...versusYaz("gpo.mrc", "mnemonic", "-o line")],
      ["MARC-8 to UTF-8", ...versusYaz("gpo-marc8.mrc", "iso2709", FROM_MARC8)],
      ["MARCXML to ISO 2709", ...fromXml("gpo.xml")],
      ["GPO's prefixed MARCXML to ISO 2709", ...fromXml("gpo-prefixed.xml")],
      ["yaz's MARCXML, with comments, to ISO 2709", ...fromXml("yaz.xml")],
      ["Cyrillic MARCXML on one line to ISO 2709", ...fromXml("cyrillic.xml")],
      ["Mnemonic to ISO 2709", to("gpo.mrk", "iso2709"), yaz("gpo.line", "-i line -o marc")],
      ["MARC-in-JSON lines to ISO 2709", ...versusParse("gpo.jsonl")],
      ["marc-hash lines to ISO 2709", ...versusParse("gpo-hash.jsonl")],
      ["Cyrillic ISO 2709 to MARCXML", ...versusYaz("cyrillic.mrc", "marcxml", "-o marcxml")],
      ["Cyrillic ISO 2709 to ISO 2709", ...versusYaz("cyrillic.mrc", "iso2709", "-o marc")],
      ["Cyrillic MARC-8 to UTF-8", ...versusYaz("cyrillic-marc8.mrc", "iso2709", FROM_MARC8)],
      ["CJK ISO 2709 to MARCXML", ...versusYaz("cjk.mrc", "marcxml", "-o marcxml")],
      ["CJK MARC-8 to UTF-8", ...versusYaz("cjk-marc8.mrc", "iso2709", FROM_MARC8)],
    ],
  },
  {
    title: "Other formats",
    jobs: [
      ["Line text, write", ...versusYaz("gpo.mrc", "line", "-o line")],
      ["Line text, read", ...versusYaz("gpo.line", "iso2709", "-i line -o marc")],
      ["TurboMARC, write", ...versusYaz("gpo.mrc", "turbomarc", "-o turbomarc")],
      ["TurboMARC, read", ...versusYaz("gpo.turbo.xml", "iso2709", "-i turbomarc -o marc")],
      ...writeAndRead("Aleph sequential", "aleph", "gpo.seq"),
      ...writeAndRead("MicroLIF", "microlif", "gpo.lif"),
      ...writeAndRead("CSV", "csv", "gpo.csv"),
      ...writeAndRead("YAML", "yaml", "gpo.yaml"),
    ],
  },
  {
    title: "Commands",
    jobs: [
      ["stats", ours("gpo.mrc", "stats"), USUAL],
      ["select", ours("gpo.mrc", "select", "001,245$a,650$a,008/35-37"), USUAL],
      ["filter", ours("gpo.mrc", "filter", "--where", "650$a", "--match", "^Water"), USUAL],
      ["convert --drop", to("gpo.mrc", "iso2709", "--drop", "9XX,856"), USUAL],
      ["edit", editing("gpo.mrc"), yaz("gpo.mrc", "-o marc")],
      ["edit, 6.5 MB", editing("once.mrc"), tool("catmandu", "once.mrc", ...CATMANDU)],
      ["validate --rules marc21", checking("gpo.mrc"), USUAL],
      ["validate, 6.5 MB", checking("once.mrc"), tool("marcvalidate", "once.mrc", "marcvalidate")],
      ["validate, 6.5 MB", checking("once.mrc"), tool("marclint", "once.mrc", "marclint")],
    ],
  },
  {
    title: "Crosswalks",
    /** Their peers are not at hand, so records a second are given too. */
    hasRate: true,
    jobs: [
      ["MODS, write", to("quarter.mrc", "mods")],
      ["MODS, read", to("quarter.mods.xml", "iso2709")],
      ["BIBFRAME as Turtle", to("quarter.mrc", "bibframe")],
      ["Dublin Core, write", to("quarter.mrc", "dublin-core")],
      ["Parquet, write", to("quarter.mrc", "parquet")],
      ["Parquet, read", to("quarter.parquet", "iso2709")],
      ["UNIMARC to MARC 21", to("unimarc.mrc", "iso2709", "--to-marc21")],
    ].map((job) => [
      ...job,
      yaz(job[0].startsWith("UNI") ? "unimarc.mrc" : "quarter.mrc", "-o marcxml"),
    ]),
  },
  {
    title: "Untidy shapes",
    isCost: true,
    jobs: Object.keys(SHAPES).map((name) => [
      name,
      to(name, "iso2709"),
      ["the tidy file", to(name.replace(/^[^.]+/, "gpo"), "iso2709")[1]],
    ]),
  },
  {
    title: "The library",
    jobs: [
      ["ISO 2709 to MARCXML", to("gpo.mrc", "marcxml"), program("marcjs", "marcjs-xml", "gpo.mrc")],
      ["readRecords, every value by eachSubfield", ...versusMarcjs("eachSubfield")],
      ["readRecords, every value by fields", ...versusMarcjs("fields")],
      ["validate(), MARC-in-JSON", ...validating("gpo.jsonl", "marc-in-json")],
      ["validate(), marc-hash", ...validating("gpo-hash.jsonl", "marc-hash")],
    ],
  },
  {
    title: "Two threads, and start-up",
    isWall: true,
    jobs: [
      onThreads("1 GB of ISO 2709 to MARCXML", "gpo-1g.mrc", "convert", "--to", "marcxml"),
      onThreads("Checking against the rules", "gpo.mrc", "validate", "--rules", "marc21"),
      [
        "Start-up: one record",
        to("one.mrc", "marcxml"),
        ["node -e 0", () => [process.execPath, "-e", "0"]],
      ],
    ],
  },
];
