/** The plain path: reads one record's element with `sax`. Elements are known by their local names. */
import type { SAXParser, Tag } from "sax";
import { MarcError, quote, spell } from "../../model/diagnostic.js";
import type { Subfield } from "../../model/field.js";
import type { MarcRecord } from "../../model/record.js";
import type { ReadContext } from "../codec.js";
import type { DraftField } from "../format.js";
import sax from "../xml/sax.lazy.js";
import { ATTRIBUTE, NOT_XML } from "../xml/markup.js";

interface XmlElement {
  /** Without its prefix, in lower case. */
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: (XmlElement | string)[];
}

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

export function parseRecord(text: string, context: ReadContext): MarcRecord {
  const id = /\stag\s*=\s*["']001["']\s*>([^<&]*)</.exec(text)?.[1];
  if (id !== undefined) context.identify(id);
  let root = parseElement(text, context);
  // SRU and some vendors pack a record as escaped text.
  const wrapper = root.name;
  if (root.children.every((child) => typeof child === "string") && /^\s*</.test(textOf(root))) {
    if (wrapper !== "recorddata")
      context.note("ESCAPED_RECORD", `the text of <${wrapper}> is read as a record`);
    root = parseElement(textOf(root).trim(), context);
    const [only, ...others] = root.children.filter((child) => typeof child !== "string");
    if (root.name === "collection" && only && others.length === 0) root = only;
    if (root.name !== "record") {
      const found = root.name === "collection" && only ? "several records" : `<${root.name}>`;
      throw new MarcError(
        "NOT_MARC",
        `the text of <${wrapper}> holds ${found}, and not one MARC record`,
      );
    }
  }
  let leader: string | undefined;
  const fields: DraftField[] = [];
  for (const child of root.children.flatMap((each) => unwrapped(each, context))) {
    if (typeof child === "string" || !/^(leader|controlfield|datafield)$/.test(child.name))
      leaveOut(child, context);
    else if (child.name !== "leader") fields.push(toField(child, context));
    else if (leader === undefined) leader = valueOf(child, context);
    else
      throw new MarcError(
        "BAD_LEADER",
        "the record has two leaders: two records may have run together",
      );
  }
  return context.record(leader, fields);
}

/** The fields of an element that only groups them, such as `<datafields>`; or the child itself. */
function unwrapped(child: XmlElement | string, context: ReadContext): (XmlElement | string)[] {
  const isField = (each: XmlElement | string) =>
    typeof each !== "string" && /^(control|data)field$/.test(each.name);
  if (typeof child === "string" || isField(child) || /^(record|leader)$/.test(child.name))
    return [child];
  if (!child.children.some(isField)) return [child];
  context.warn(
    "EXTRA_DATA",
    `the markup <${child.name}> around fields is left out, and the fields kept`,
  );
  return child.children;
}

function toField(element: XmlElement, context: ReadContext): DraftField {
  const { attributes } = element;
  const tag = attributes.get("tag") ?? "";
  if (element.name === "controlfield") return { tag, value: valueOf(element, context, tag) };
  const subfields: Subfield[] = [];
  for (const child of element.children) {
    if (typeof child === "string") {
      if (!isBlank(child)) subfields.push({ code: "", value: child.trim() });
    } else if (child.name === "subfield" || child.attributes.has("code")) {
      if (child.name !== "subfield")
        context.warn("BAD_XML", `the element <${child.name}> is read as a subfield`, tag);
      subfields.push({
        code: child.attributes.get("code") ?? "",
        value: valueOf(child, context, tag),
      });
    } else leaveOut(child, context, tag);
  }
  for (const [name, value] of attributes) {
    if (/^ind[3-9]$/.test(name))
      context.warn(
        "BAD_INDICATOR",
        `${name}=${quote(value)} is left out: a field has two indicators`,
        tag,
      );
  }
  return { tag, ind1: attributes.get("ind1"), ind2: attributes.get("ind2"), subfields };
}

function valueOf(element: XmlElement, context: ReadContext, tag?: string): string {
  const markup = element.children.find((child) => typeof child !== "string");
  if (markup)
    context.warn(
      "EXTRA_DATA",
      `the markup <${markup.name}> inside a value is left out, and its text kept`,
      tag,
    );
  const value = textOf(element);
  const [control] = value.match(NOT_XML) ?? [];
  if (control !== undefined)
    context.warn(
      "BAD_XML",
      `XML does not allow ${spell(control).slice(1, -1)}; it is read all the same`,
      tag,
    );
  return value;
}

function leaveOut(child: XmlElement | string, context: ReadContext, tag?: string): void {
  if (typeof child === "string" && isBlank(child)) return;
  const what =
    typeof child === "string"
      ? `the text ${quote(child.trim())}`
      : `the element <${child.name}> with ${quote(textOf(child).trim())}`;
  context.warn("EXTRA_DATA", `MARC has no place for ${what}, and it is left out`, tag);
}

function isBlank(text: string): boolean {
  return /^[ \t\n\r]*$/.test(text);
}

function textOf(element: XmlElement): string {
  return element.children
    .map((child) => (typeof child === "string" ? child : textOf(child)))
    .join("");
}

function parseElement(source: string, context: ReadContext): XmlElement {
  // sax leaves to its caller what XML asks of a parser here: line ends, white space in attributes,
  // and repeated attributes.
  const text = source.replace(/\r\n?/g, "\n");
  const parser = sax().parser(true);
  const top: XmlElement = { name: "", attributes: new Map(), children: [] };
  const open = [top];
  const fail = (reason: string): never => {
    const near = text
      .slice(Math.max(0, parser.position - 40), parser.position)
      .replace(/\s+/g, " ");
    const where = `in line ${parser.line + 1} of the record, after ${quote(near)}`;
    throw new MarcError("BAD_XML", `the XML is ill-formed ${where}: ${reason}`);
  };
  parser.ENTITIES = new Proxy({}, { get: (_, name: string) => resolve(name, fail) });
  parser.onerror = (error) => fail(error.message.split("\n")[0]!.toLowerCase());
  parser.ontext = parser.oncdata = (piece) => void open.at(-1)!.children.push(piece);
  parser.onclosetag = () => void open.pop();
  parser.onopentag = (tag) => {
    const name = tag.name.slice(tag.name.indexOf(":") + 1).toLowerCase();
    if (open.length === 1 && top.children.some((child) => typeof child !== "string"))
      fail("a second element follows the record");
    if (open.length === 1 && /^(control|data|sub)field$/.test(name))
      throw new MarcError("BAD_XML", `<${tag.name}> stands outside any record`);
    const element = {
      name,
      attributes: attributesOf(tag as Tag, text, parser, fail),
      children: [],
    };
    open.at(-1)!.children.push(element);
    context.checkDepth(open.push(element) - 1);
  };
  parser.write(text);
  const root = top.children.find((child) => typeof child !== "string");
  if (open.length > 1 || !root)
    throw new MarcError("CUT_OFF", "the record is cut off before its end tag");
  return root;
}

/** The five entities of XML, and character references; control characters too, which XML 1.1 allows. */
function resolve(name: string, fail: (reason: string) => never): string {
  const [, hex, decimal] = /^#(?:x([\da-fA-F]+)|(\d+))$/.exec(name) ?? [];
  const point = hex === undefined ? Number(decimal) : parseInt(hex, 16);
  if (point <= 0x10ffff) return String.fromCodePoint(point);
  return (
    ENTITIES.get(name) ??
    fail(`${quote(`&${name};`)} is none of XML's own entities, and no other is expanded`)
  );
}

function attributesOf(
  tag: Tag,
  text: string,
  parser: SAXParser,
  fail: (reason: string) => never,
): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [, name, double, single] of text
    .slice(parser.startTagPosition, parser.position)
    .matchAll(ATTRIBUTE)) {
    const value = Object.hasOwn(tag.attributes, name!) ? tag.attributes[name!]! : "";
    const key = name!.toLowerCase();
    if (attributes.has(key)) fail(`the attribute ${name} is repeated`);
    attributes.set(key, /[\t\n]/.test(double ?? single!) ? value.replace(/[\t\n]/g, " ") : value);
  }
  return attributes;
}
