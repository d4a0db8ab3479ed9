/** Reads the elements of one `dc` with fast-xml-parser. */
import { MarcError, quote } from "../../model/diagnostic.js";
import type { ReadContext } from "../codec.js";
import library from "./parser.lazy.js";
import { tokenAt } from "../xml/markup.js";
import type { Element } from "./brief-record.js";

/** One key: an element's name with its children, or `TEXT`. */
type Node = Readonly<Record<string, readonly Node[] | string>>;
const [TEXT, CDATA] = ["#text", "#cdata"];
const ENTITIES: Readonly<Record<string, string>> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
};

export function parseElements(bytes: Uint8Array, context: ReadContext): Element[] {
  const source = context.text(bytes);
  checkMarkup(new TextEncoder().encode(source), context);
  const elements: Element[] = [];
  for (const node of childrenOfRoot(source)) {
    const [name = TEXT] = Object.keys(node);
    const text = textOf(node).trim();
    if (text === "") continue;
    if (name !== TEXT && name !== CDATA) elements.push({ name: name.toLowerCase(), text });
    else context.warn("EXTRA_DATA", `the text ${quote(text)} is in no element, and is left out`);
  }
  return elements;
}

/** The library takes almost anything, and would read a damaged record as a shorter one. */
function checkMarkup(bytes: Uint8Array, context: ReadContext): void {
  const open: string[] = [];
  let at = 0;
  do {
    const token = tokenAt(bytes, at);
    if (!token) throw new MarcError("CUT_OFF", "the record is cut off before its end tag");
    if (token.kind === "open") context.checkDepth(open.push(token.name));
    if (token.kind === "bad" || token.kind === "doctype")
      throw new MarcError("BAD_XML", `the markup inside <${open.at(-1)}> is ill-formed`);
    const closed = token.kind === "close" ? open.pop() : token.name;
    if (closed !== token.name)
      throw new MarcError("BAD_XML", `<${closed}> is closed by </${token.name}>`);
    at = token.end;
  } while (open.length > 0);
}

function childrenOfRoot(source: string): readonly Node[] {
  const parser = new (library().XMLParser)({
    preserveOrder: true,
    removeNSPrefix: true,
    ignorePiTags: true,
    cdataPropName: CDATA,
    trimValues: false,
    parseTagValue: false,
    processEntities: false,
  });
  try {
    const [root] = parser.parse(source) as Node[];
    return Object.values(root!)[0] as Node[];
  } catch (error) {
    throw new MarcError("BAD_XML", `the XML cannot be read: ${quote(String(error))}`);
  }
}

function textOf(node: Node, isLiteral = false): string {
  const [name, content = ""] = Object.entries(node)[0] ?? [];
  if (typeof content === "string") return isLiteral ? content : unescapeText(content);
  return content.map((child) => textOf(child, name === CDATA)).join("");
}

/** Expands character references and XML's own five entities, and no others. */
export function unescapeText(text: string): string {
  return text.replace(
    /&(?:#x([\da-fA-F]+);|#(\d+);|(\w+);)?/g,
    (whole, hex?: string, decimal?: string, name?: string) => {
      const point = hex === undefined ? Number(decimal) : parseInt(hex, 16);
      if (point <= 0x10ffff) return String.fromCodePoint(point);
      if (name && Object.hasOwn(ENTITIES, name)) return ENTITIES[name]!;
      throw new MarcError(
        "BAD_XML",
        `${quote(whole)} is none of XML's own entities, and no other is expanded`,
      );
    },
  );
}
