/** The fast path: checks a record's start tag, and tells wasm/marcxml.ts what the other tags look like. */
import type { Found, Window } from "../codec.js";
import { NONCHARACTER, XML_TAGS } from "../../bytes/kernel-memory.js";
import { toPieces } from "../../bytes/kernels.js";
import type { Scanner } from "../../bytes/scanner.js";
import type { Token } from "../xml/markup.js";

/** The prefix of the tags that the kernels' memory holds. */
let storedPrefix: string | undefined;

/** In the order that the kernel expects. A zero matches any byte. */
function tagsWith(prefix: string): string[] {
  const tags = [
    ...["<leader>", "</leader>", "<controlfield", "</controlfield>", "<datafield", "</datafield>"],
    ...["<subfield", "</subfield>", "</record>"],
    ...['<datafield tag="\0\0\0" ind1="\0" ind2="\0">', '<subfield code="\0">'],
  ];
  return tags.map((tag) => tag.replace(/^<\/?/, `$&${prefix}`));
}

/** `scan` reads the record whose start tag, which is like `token`, ends at `end`. */
export function xmlScanner(
  scanner: Scanner,
): (input: Window, token: Token, end: number) => Found | undefined {
  let latest: { source: string; prefix: string | undefined; lines: number } | undefined;
  return (input, token, end) => {
    const { source } = token;
    if (source !== latest?.source)
      latest = { source, prefix: prefixOf(token), lines: source.split("\n").length - 1 };
    const { prefix, lines } = latest;
    if (prefix === undefined) return undefined;
    if (prefix !== storedPrefix)
      scanner.kernels.bytes.set(toPieces(tagsWith((storedPrefix = prefix))), XML_TAGS);
    const shift = scanner.load(input);
    const last = scanner.kernels.scanMarcXml(end + shift);
    return last < 0 ? undefined : scanner.frame(last - shift, NONCHARACTER, false, lines);
  };
}

/** The prefix of a plain `record` tag, with its colon. The plain path is the judge of references and repeats. */
function prefixOf({ source }: Token): string | undefined {
  if (source.length > 2000) return undefined;
  const match = /^<(\w{1,30}:)?record(?:\s+[A-Za-z_][\w:.-]*=(?:"[^"]*"|'[^']*'))*\s*>$/.exec(
    source,
  );
  const names: string[] = source.toLowerCase().match(/[\w:.-]+(?==["'])/g) ?? [];
  const isPlain = !/[^\t\r\n -~]|&|\r(?!\n)/.test(source) && new Set(names).size === names.length;
  return match && isPlain ? (match[1] ?? "") : undefined;
}
