/** The table of a `lookup`: the first two columns of CSV or TSV text, as spreadsheets save it. */
import { MarcError, quote } from "../../model/diagnostic.js";

/** Where several split the rows equally well, the earlier is the less likely to be part of a value. */
const DELIMITERS = ["\t", ";", ","];

interface Line {
  readonly number: number;
  /** Undefined if its quotes are wrong. */
  readonly cells: readonly string[] | undefined;
}

export function parseTable(text: string): Map<string, string> {
  const [hint = "", named] = /^\ufeff?(?:"?sep=(.)"?(?=[\r\n]))?/i.exec(text)!;
  const pairsIn = (lines: Line[]) => lines.filter(({ cells }) => (cells?.length ?? 0) > 1).length;
  const lines = (named ? [named] : DELIMITERS)
    .map((delimiter) => split(text.slice(hint.length), delimiter))
    .reduce((best, other) => (pairsIn(other) > pairsIn(best) ? other : best));
  if (pairsIn(lines) === 0 || text.includes("\0"))
    throw badTable("expected CSV or TSV with two columns, the old values and the new ones");

  const table = new Map<string, string>();
  for (const { number, cells } of lines) {
    if (!cells) throw badTable(`line ${number} has a quote that is not closed, or not doubled`);
    const [old = "", given] = cells;
    // A title may stand above the pairs.
    if (old === "" || (given === undefined && table.size === 0)) continue;
    if (given === undefined) throw badTable(`line ${number} has no second column`);
    const earlier = table.get(old.normalize()) ?? given;
    if (earlier !== given) {
      const both = `${quote(earlier)} and ${quote(given)}`;
      throw badTable(`line ${number} gives ${quote(old)} a second value; choose between ${both}`);
    }
    table.set(old.normalize(), given);
  }
  return table;
}

function split(text: string, delimiter: string): Line[] {
  const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const cell = new RegExp(
    `(?: *"([^"]*(?:""[^"]*)*)" *|(?! *")([^${mark}\r\n]*))(${mark}|\r\n?|\n|$)`,
    "y",
  );
  const rest = /[^\r\n]*(?:\r\n?|\n)?/y;
  const lines: Line[] = [];
  for (let at = 0, number = 1; at < text.length;) {
    const cells: string[] = [];
    let match;
    cell.lastIndex = rest.lastIndex = at;
    do {
      match = cell.exec(text);
      if (match) cells.push(match[1]?.replaceAll('""', '"') ?? match[2]!.trim());
    } while (match?.[3] === delimiter);
    const end = match ? cell.lastIndex : at + rest.exec(text)![0].length;
    lines.push({ number, cells: match ? cells : undefined });
    number += text.slice(at, end).match(/\r\n?|\n/g)?.length ?? 0;
    at = end;
  }
  return lines;
}

function badTable(problem: string): MarcError {
  return new MarcError("BAD_OPTION", problem);
}
