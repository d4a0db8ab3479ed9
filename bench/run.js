// Runs marchub beside its peers, and prints a Markdown table. docs/performance.md has the method.
//   npm run bench [-- PATTERN]      RUNS=5 sets the number of rounds
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { input } from "./inputs.js";

const RUNS = Number(process.env.RUNS ?? 5);
// Node parses these certificates at every start, which would be counted against each Node program.
delete process.env.NODE_EXTRA_CA_CERTS;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

// A contestant is a label and a function that gives its command line, so that inputs are made only when needed.
const convert = (file, ...args) => [
  process.execPath,
  here("../dist/cli.js"),
  "convert",
  input(file),
  "--quiet",
  ...args,
];
const ours = (file, to, threads = 1) => [
  `marchub --threads ${threads}`,
  () => convert(file, "--to", to, "--threads", `${threads}`),
];
const yaz = (file, flags) => [
  `yaz-marcdump ${flags}`,
  () => ["yaz-marcdump", ...flags.split(" "), input(file)],
];
const program = (label, name, file, ...args) => [
  label,
  () => [process.execPath, here("programs.js"), name, input(file), ...args],
];
const versusYaz = (file, to, flags) => [ours(file, to), yaz(file, flags)];
const versusParse = (file) => [ours(file, "iso2709"), program("JSON.parse", "json-parse", file)];
const versusMarcjs = (way) => [
  program("", "marchub-values", "gpo.mrc", way),
  program("marcjs", "marcjs-values", "gpo.mrc"),
];
const validating = (file, format) =>
  ["validate", "parse"].map((part) => program("JSON.parse", "time-payloads", file, format, part));
const FROM_MARC8 = "-f marc8 -t utf8 -o marc";
const slowReader = () => [
  "sh",
  "-c",
  '"$@" | (sleep 3; cat)',
  "sh",
  ...convert("gpo.mrc", "--to", "marcxml"),
];

/** A name, the least ratio that we aim for, marchub, and its peer. */
const JOBS = [
  ["ISO 2709 to MARCXML", 3, ...versusYaz("gpo.mrc", "marcxml", "-o marcxml")],
  ["ISO 2709 to MARC-in-JSON", 2, ...versusYaz("gpo.mrc", "json", "-o json")],
  ["ISO 2709 to ISO 2709", 2.5, ...versusYaz("gpo.mrc", "iso2709", "-o marc")],
  ["ISO 2709 to mnemonic", 1.2, ...versusYaz("gpo.mrc", "mnemonic", "-o line")],
  ["MARC-8 to UTF-8", 5, ...versusYaz("gpo-marc8.mrc", "iso2709", FROM_MARC8)],
  ["MARCXML to ISO 2709", 2.5, ...versusYaz("gpo.xml", "iso2709", "-i marcxml -o marc")],
  [
    "Prefixed MARCXML to ISO 2709",
    2.5,
    ...versusYaz("gpo-prefixed.xml", "iso2709", "-i marcxml -o marc"),
  ],
  ["Mnemonic to ISO 2709", 2, ours("gpo.mrk", "iso2709"), yaz("gpo.line", "-i line -o marc")],
  ["MARC-in-JSON lines to ISO 2709", 1.5, ...versusParse("gpo.jsonl")],
  ["marc-hash lines to ISO 2709", 1.5, ...versusParse("gpo-hash.jsonl")],
  ["Cyrillic ISO 2709 to MARCXML", 1, ...versusYaz("cyrillic.mrc", "marcxml", "-o marcxml")],
  ["Cyrillic ISO 2709 to ISO 2709", 1, ...versusYaz("cyrillic.mrc", "iso2709", "-o marc")],
  ["Cyrillic MARC-8 to UTF-8", 1, ...versusYaz("cyrillic-marc8.mrc", "iso2709", FROM_MARC8)],
  ["CJK ISO 2709 to MARCXML", 1, ...versusYaz("cjk.mrc", "marcxml", "-o marcxml")],
  ["CJK MARC-8 to UTF-8", 1, ...versusYaz("cjk-marc8.mrc", "iso2709", FROM_MARC8)],
  [
    "ISO 2709 to MARCXML, beside marcjs",
    1,
    ours("gpo.mrc", "marcxml"),
    program("marcjs", "marcjs-xml", "gpo.mrc"),
  ],
  ["readRecords, every value by eachSubfield", 5, ...versusMarcjs("eachSubfield")],
  ["readRecords, every value by fields", 5, ...versusMarcjs("fields")],
  ["validate, MARC-in-JSON", 1, ...validating("gpo.jsonl", "marc-in-json")],
  ["validate, marc-hash", 1, ...validating("gpo-hash.jsonl", "marc-hash")],
  [
    "Two threads, 1 GB to MARCXML",
    1.5,
    ours("gpo-1g.mrc", "marcxml", 2),
    ours("gpo-1g.mrc", "marcxml"),
  ],
  [
    "Ten times the input",
    undefined,
    ours("gpo-2g.mrc", "marcxml"),
    ["marchub on a tenth", ours("gpo.mrc", "marcxml")[1]],
  ],
  ["A slow reader on the pipe", undefined, ["", slowReader], ours("gpo.mrc", "marcxml")],
  [
    "Start-up: one record",
    undefined,
    ours("one.mrc", "marcxml"),
    ["node -e 0", () => [process.execPath, "-e", "0"]],
  ],
];

/** Wall time of the whole process unless it reports its own, and its peak memory by GNU time. */
function measure(command) {
  const start = performance.now();
  const { status, stderr, error } = spawnSync("time", ["-f", "peak %M", ...command], {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  const wall = (performance.now() - start) / 1000;
  if (status !== 0) throw error ?? new Error(`${command.join(" ")} failed: ${stderr.slice(-500)}`);
  return {
    seconds: Number(/^seconds (\S+)/m.exec(stderr)?.[1] ?? wall),
    megabytes: (/peak (\d+)/.exec(stderr)[1] * 1024) / 1e6,
  };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

console.log(
  `${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}, median of ${RUNS} alternating runs\n`,
);
console.log(
  "| Job | marchub | Peak memory | Peer | Peer's time | Speed | Aim |\n| --- | --: | --: | --- | --: | --: | --: |",
);
for (const [name, aim, [, own], [label, peer]] of JOBS) {
  if (!new RegExp(process.argv[2] ?? "", "i").test(name)) continue;
  const commands = [own(), peer()];
  const rounds = Array.from({ length: name.startsWith("Start-up") ? 8 * RUNS : RUNS }, () =>
    commands.map(measure),
  );
  const [mine, theirs] = [0, 1].map((side) => median(rounds.map((round) => round[side].seconds)));
  const peak = Math.max(...rounds.map(([{ megabytes }]) => megabytes));
  const ratio = theirs / mine;
  const verdict =
    aim === undefined ? "| |" : `| ${ratio.toFixed(1)}× | ${aim}×${ratio < aim ? ", missed" : ""}`;
  const time = (seconds) =>
    seconds < 0.2 ? `${Math.round(1000 * seconds)} ms` : `${seconds.toFixed(2)} s`;
  console.log(
    `| ${name} | ${time(mine)} | ${Math.round(peak)} MB | \`${label}\` | ${time(theirs)} ${verdict} |`,
  );
}
