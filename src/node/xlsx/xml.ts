/** Streams a part of a workbook through `sax`, and refuses one that is ill-formed or cut off. */
import type { SAXOptions, Tag } from "sax";
import sax from "../../formats/shared/xml/sax.lazy.js";
import { quote } from "../../model/diagnostic.js";
import { readToEnd } from "../../hub/items.js";
import type { Parts } from "./parts.js";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their prefixes. The root's parent is the empty string. */
export interface XmlHandler {
  open(name: string, attributes: Attributes, parent: string): void;
  text?(piece: string, parent: string): void;
  close?(name: string): void;
}

const MOST_LEVELS = 64;
/** How many characters may pass without a tag's end or any text. sax holds them all. */
const LONGEST_TAG = 1 << 20;

/** Yields the handler after each piece of the part, so that the caller can pass on what it found. */
export async function* streamXml<Handler extends XmlHandler>(
  parts: Parts,
  part: string,
  root: string,
  handler: Handler,
): AsyncGenerator<Handler, void> {
  const parser = sax().parser(true, { position: false, strictEntities: true } as SAXOptions);
  const open: string[] = [];
  let hasRoot = false;
  let pending = 0;
  const fail = (fault: string): never => {
    throw parts.damaged(`${quote(part)} ${fault}`);
  };

  parser.onerror = ({ message }) => fail(`is ill-formed: ${message.replace(/\.$/, "")}`);
  parser.onopentag = (tag) => {
    const name = tag.name.slice(tag.name.indexOf(":") + 1);
    const parent = open[open.length - 1] ?? "";
    if (parent === "" && (hasRoot || name !== root)) fail(`is no ${root}`);
    if (open.push(name) > MOST_LEVELS) fail(`nests more than ${MOST_LEVELS} levels deep`);
    hasRoot = true;
    pending = 0;
    handler.open(name, (tag as Tag).attributes, parent);
  };
  parser.ontext = parser.oncdata = (piece) => {
    pending = 0;
    handler.text?.(piece, open[open.length - 1] ?? "");
  };
  parser.onclosetag = () => {
    const name = open.pop()!;
    handler.close?.(name);
  };

  let endsWithCr = false;
  for await (const piece of parts.text(part)) {
    if ((pending += piece.length) > LONGEST_TAG) fail("has a tag that does not end");
    // XML reads every line end as LF, and sax leaves that to its caller.
    parser.write((endsWithCr ? piece.replace(/^\n/, "") : piece).replace(/\r\n?/g, "\n"));
    endsWithCr = piece.endsWith("\r");
    yield handler;
  }
  if (open.length > 0 || !hasRoot) fail("ends too early");
  parser.close();
}

/** Reads the whole of a part whose content is kept in memory. */
export async function readXml(
  parts: Parts,
  part: string,
  root: string,
  handler: XmlHandler,
): Promise<void> {
  parts.checkFitsInMemory(part);
  await readToEnd(streamXml(parts, part, root, handler));
}

/** An attribute of the type xsd:boolean. */
export function isTrue(value: string | undefined): boolean {
  return value === "1" || value === "true";
}
