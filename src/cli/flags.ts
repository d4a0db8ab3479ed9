/** The flags that several commands share. */
import { InvalidArgumentError, Option } from "commander";
import type { ConvertFilesOptions } from "../node/convert-files.js";

/** The shared flags, under the names that the library's options have too. */
export interface Flags extends ConvertFilesOptions {
  readonly strict?: boolean;
  readonly forgiving?: boolean;
  readonly output?: string;
}

export const FILES = [
  "[files...]",
  "files in any format, archives, folders or URLs; none or - is standard input",
] as const;

/** The headings of the shared flags, in the order of the help. A command's own flags have none. */
const COMMON = "Common options:";
const URLS = "URLs:";
export const FLAG_GROUPS = [COMMON, "Reading:", "Writing:", "Bad data:", "Large input:", URLS];

/** The shared flags that most runs need, which are listed first and in this order. */
const COMMON_FLAGS = [
  "--output",
  "--to",
  "--from",
  "--charset",
  "--keep",
  "--drop",
  "--limit",
  "--forgiving",
  "--quiet",
];

/** A command's flags as its help lists them: its own, the common ones, and then each other group. */
export function inHelpOrder(options: readonly Option[]): Option[] {
  const placeInCommon = ({ long, helpGroupHeading }: Option) =>
    helpGroupHeading === undefined ? -1 : COMMON_FLAGS.indexOf(long ?? "");
  const group = ({ helpGroupHeading = "" }: Option) => FLAG_GROUPS.indexOf(helpGroupHeading);
  return options
    .map((option) => (placeInCommon(option) < 0 ? option : option.helpGroup(COMMON)))
    .sort((a, b) => group(a) - group(b) || placeInCommon(a) - placeInCommon(b));
}

export function readingOptions(): Option[] {
  const options = [
    new Option("-f, --from <format>", "the input's format (default: detected)"),
    new Option(
      "--charset <name>",
      "the input's charset, such as windows-1251 (default: decided for each record)",
    ),
    new Option("--normalize <form>", "put text in Unicode form nfc or nfd"),
    new Option("--fix-double-encoding", "mend text whose UTF-8 was encoded twice"),
    new Option("--keep <tags>", "keep only these fields, such as 001,245,6XX,700-799").argParser(
      addToList,
    ),
    new Option("--drop <tags>", "leave out these fields").argParser(addToList),
    new Option(
      "--control-tags <tags>",
      "more tags that name control fields, besides 00X and FMT",
    ).argParser(addToList),
    new Option("--skip <n>", "pass over the first n records").argParser(wholeNumber),
    new Option("--limit <n>", "stop reading after n records").argParser(wholeNumber),
  ];
  const forLargeInput = [
    new Option("--shard <i/n>", "read only part i of n of an ISO 2709 or JSON-lines file"),
    new Option(
      "--threads <n>",
      "threads for large input (default: one a core, at most 4)",
    ).argParser(count),
    new Option(
      "--max-record-size <size>",
      "the most input for one record (default: 64M)",
    ).argParser(size),
    new Option(
      "--max-depth <levels>",
      "how deep XML, JSON and YAML may nest (default: 64)",
    ).argParser(count),
  ];
  return [
    ...options.map((option) => option.helpGroup("Reading:")),
    ...forLargeInput.map((option) => option.helpGroup("Large input:")),
    headerOption(),
    new Option("--timeout <seconds>", "how long a server may stay silent (default: 120)")
      .argParser(count)
      .helpGroup(URLS),
  ];
}

/** The shared flags of a command that reads a server's pages, and not files. */
export function serverOptions(): Option[] {
  const retries = new Option("--retries <n>", "how often to repeat a failed request (default: 5)");
  return [
    outputOption(),
    ...writingOptions("by the name after -o, else marcxml"),
    ...readingOptions().filter(({ long }) => !/^--(from|shard|threads)$/.test(long!)),
    retries.argParser(wholeNumber).helpGroup(URLS),
    ...badDataOptions(),
  ];
}

/** Its values are kept as `headers`, since `select` has a `--no-header`. */
function headerOption(): Option {
  const option = new Option(
    "--header <line>",
    "send a header, such as 'Authorization: Bearer 123'",
  );
  return Object.assign(option, { attributeName: () => "headers" })
    .argParser(addHeader)
    .helpGroup(URLS);
}

/** A line without a colon is refused later, by a message that does not quote it. */
function addHeader(line: string, earlier: Flags["headers"]): Flags["headers"] {
  const [name = "", value = "\0"] = line.split(/:(.*)/s);
  return { ...earlier, [name]: earlier?.[name] ? `${earlier[name]},${value}` : value };
}

export function badDataOptions(): Option[] {
  const options = [
    new Option("--strict", "stop at any repair or loss").conflicts("forgiving"),
    new Option("--forgiving", "skip records that cannot be read or written, and go on"),
    new Option("--rejects <file>", "save the original bytes of skipped records"),
    new Option("--report <file>", "save every diagnostic as JSON lines"),
    new Option("-q, --quiet", "print no warnings and no progress"),
  ];
  return options.map((option) => option.helpGroup("Bad data:"));
}

export function outputOption(
  meaning = "write this file, whole or not at all; .gz compresses",
): Option {
  return new Option("-o, --output <file>", meaning).helpGroup("Writing:");
}

export function writingOptions(toDefault: string): Option[] {
  const options = [
    new Option("-t, --to <format>", `the output's format (default: ${toDefault})`),
    new Option("--to-marc21", "convert UNIMARC records to MARC 21 before anything else"),
    new Option("--to-charset <name>", "ISO 2709: utf-8 (the default) or marc-8"),
    new Option(
      "--allow-oversize",
      "ISO 2709: write records over 99,999 bytes and fields over 9,999",
    ),
    new Option("--lines", "JSON: one record a line (default for .jsonl and .ndjson)"),
    new Option("--indent [blanks]", "JSON: indent, by 2 blanks unless a number is given"),
    new Option("--no-namespace", "MARCXML: leave out the namespace"),
    formulaGuardOption(),
    new Option(
      "--syntax <name>",
      "BIBFRAME: turtle, ntriples, rdfxml or jsonld (default: by the output's name, or turtle)",
    ),
    new Option(
      "--base-uri <iri>",
      "BIBFRAME: the stem of minted IRIs (default: http://example.org/)",
    ),
  ];
  return options.map((option) => option.helpGroup("Writing:"));
}

/** All the shared flags of a command that writes the input's format unless told otherwise. */
export function rewritingOptions(outputMeaning?: string): Option[] {
  const writing = writingOptions("by the name after -o, else the input's");
  return [outputOption(outputMeaning), ...writing, ...readingOptions(), ...badDataOptions()];
}

/** All the shared flags of a command that reads records and writes text about them. */
export function reportingOptions(): Option[] {
  return [outputOption(), ...readingOptions(), ...badDataOptions()];
}

export function keysOption(): Option {
  const meaning =
    "oclc, isbn, issn, lccn, title or MARCspecs: oclc,isbn is either, title+008/07-10 is both";
  return new Option("--by <keys>", meaning).argParser(addToList).makeOptionMandatory();
}

export function dryRunOption(): Option {
  return new Option("--dry-run", "write no records; show what would change, and count it");
}

export function formulaGuardOption(): Option {
  return new Option(
    "--no-formula-guard",
    "CSV, TSV: leave cells that a spreadsheet would run as they are",
  ).helpGroup("Writing:");
}

export function addToList(list: string, earlier: string | undefined): string {
  return earlier === undefined ? list : `${earlier},${list}`;
}

export function addToArray(value: string, earlier: readonly string[] | undefined): string[] {
  return [...(earlier ?? []), value];
}

export function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It has to be a positive whole number.");
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It has to be a whole number.");
}

function size(text: string): number {
  const [, digits, unit = ""] = /^([1-9]\d*) ?([KMG]?)(?:i?B)?$/i.exec(text) ?? [];
  if (digits === undefined)
    throw new InvalidArgumentError("It has to be a number of bytes, such as 500000, 800K or 128M.");
  return Number(digits) * 1024 ** (unit === "" ? 0 : "KMG".indexOf(unit.toUpperCase()) + 1);
}

/** For the file that `match`, `merge` and `update` consult. */
export function withOption(meaning: string): Option {
  return new Option("--with <file>", meaning).argParser(addToArray).makeOptionMandatory();
}

export function withCharsetOption(): Option {
  return new Option("--with-charset <name>", "the charset of --with (default: detected)");
}
