import { Parser } from "./parse.js";

/** Specs between commas, each perhaps after a heading: `001,Title=245$a,"Place, first"=264$a`. */
export function parseColumns(list: string) {
  const parser = new Parser(list);
  const columns = [];
  do {
    parser.match(/\s*/y);
    const given = parser.match(/(?:"[^"]+"\s*|[^=,{}"]+)=\s*/y);
    const start = parser.at;
    parser.spec();
    const spec = list.slice(start, parser.at);
    columns.push({ spec, heading: given?.replace(/^"|"?\s*=\s*$/g, "") ?? spec });
    parser.match(/\s*/y);
  } while (parser.take(","));
  parser.end("a comma or the end of the list");
  return columns;
}
