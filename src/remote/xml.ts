/** The small parts of a server's answer, such as its errors, as a tree without prefixes. */
import { XMLParser } from "fast-xml-parser";

/** Children by their local name, attributes by `@name`, and the text as `#text`. */
export interface XmlNode {
  readonly [name: string]: readonly XmlNode[] | string | undefined;
}

const OPTIONS = {
  removeNSPrefix: true,
  ignoreAttributes: false,
  attributeNamePrefix: "@",
  ignorePiTags: true,
  // A token is text to the letter.
  trimValues: false,
  parseTagValue: false,
  // Without this, numeric references stay as they are.
  htmlEntities: true,
  alwaysCreateTextNode: true,
  isArray: (_name: string, _path: unknown, _isLeaf: boolean, isAttribute: boolean) => !isAttribute,
};

let parser: XMLParser | undefined;

/** Throws the parser's own error for text that it cannot read. */
export function parseXml(text: string): XmlNode {
  return (parser ??= new XMLParser(OPTIONS)).parse(text) as XmlNode;
}

/** The elements at a path of local names, such as `ListSets/set`. */
export function elementsAt(node: XmlNode, path: string): readonly XmlNode[] {
  return path
    .split("/")
    .reduce<readonly XmlNode[]>(
      (nodes, name) => nodes.flatMap((each) => (typeof each[name] === "object" ? each[name] : [])),
      [node],
    );
}

export function textOf(node: XmlNode | undefined, key = "#text"): string {
  return typeof node?.[key] === "string" ? node[key] : "";
}

/** The text of the first element at a path, without blanks around it. */
export function textAt(node: XmlNode, path: string): string {
  return textOf(elementsAt(node, path)[0]).trim();
}
