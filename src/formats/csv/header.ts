/** The header row, which tells the delimiter and the order of the columns. */

export const COLUMNS = ["record", "field", "tag", "ind1", "ind2", "code", "value"] as const;
export type Column = (typeof COLUMNS)[number];

/** How many lines may stand above the header: Excel's `sep=`, a title, a comment. */
export const MOST_ABOVE = 10;
/** Bounds how far a damaged row is followed. */
const MOST_COLUMNS = 64;

export interface Header {
  readonly delimiter: string;
  /** In lower case, with any that are not ours. */
  readonly names: readonly string[];
}

export function parseHeader(line: string): Header | undefined {
  const delimiter = /\t/.exec(line.trim())?.[0] ?? /[,;|]/.exec(line)?.[0];
  if (delimiter === undefined) return undefined;
  const names = line.split(delimiter, MOST_COLUMNS).map((cell) =>
    cell
      .replace(/["\x1a]/g, "")
      .trim()
      .toLowerCase(),
  );
  return COLUMNS.every((column) => names.includes(column)) ? { delimiter, names } : undefined;
}
