/** Which elements are MARC records. OAI-PMH and SRU have a `record` element of their own. */
import { utf8Text } from "../../model/bytes.js";
import type { Window } from "../codec.js";
import { type Token, tokenAt } from "../xml/markup.js";

export const MARCXML_NAMESPACE = "http://www.loc.gov/MARC21/slim";
export const MARCXCHANGE_NAMESPACE = "info:lc/xmlns/marcxchange-v1";
const NAMESPACES = [MARCXML_NAMESPACE, MARCXCHANGE_NAMESPACE, "info:lc/xmlns/marcxchange-v2"];

/** How many tokens of a `record` in no MARC namespace are searched for a field. */
const REACH = 64;

const LESS_THAN = /&lt;|&#0*60;|&#x0*3c;/gi;
const PACKED_RECORD =
  /^(<\?xml[^<]*)?<(\w+:)?(record|collection)\b[^]*<(\w+:)?(leader|controlfield|datafield)\b/;
/** How many bytes of escaped markup are searched for a field. */
const PACKED_REACH = 2048;

export function isRecordPart(token: Token): boolean {
  return (
    isField(token) || (/^subfield$/i.test(token.localName) && /\scode\s*=/i.test(token.source))
  );
}

function isField({ localName, source }: Token): boolean {
  return /^(control|data)field$/i.test(localName) && /\stag\s*=/i.test(source);
}

/**
 * A `record` in a MARC namespace; or, for files that lost their namespace or renamed the element,
 * one with a leader or a field in it. Also an element that holds a record as text, such as SRU's `recordData`.
 */
export function isRecord(
  token: Token,
  namespace: string,
  input: Window,
  parent?: string,
): boolean | undefined {
  const name = token.localName.toLowerCase();
  if (name === "record" && NAMESPACES.includes(namespace)) return true;
  if (token.kind === "empty" || name === "collection") return false;
  // OAI-PMH's `about` tells of a record, and may quote it.
  const isAside = name === "about" || parent === "about";
  const { bytes } = input;
  for (let at = token.end, depth = 0, count = 0; count < REACH; count++) {
    const next = tokenAt(bytes, at);
    if (!next) return input.final ? false : undefined;
    if (next.kind === "open" || next.kind === "empty") {
      if (depth === 0 && isField(next)) return true;
      if (depth === 0 && /^leader$/i.test(next.localName)) {
        if (next.end + 24 > bytes.length && !input.final) return undefined;
        if (/^\s*[\d ]{5}[^<]{12}/.test(utf8Text(bytes, next.end, next.end + 24))) return true;
      } else if (name !== "record" || /^(record|header|metadata|recordData)$/.test(next.localName))
        return false;
      if (next.kind === "open") depth++;
    } else if (next.kind === "close") {
      if (depth-- === 0) return false;
    } else if (depth === 0 && (next.kind === "text" || next.kind === "cdata")) {
      const text = utf8Text(bytes, at, Math.min(next.end, at + PACKED_REACH));
      const markup = text
        .replace(/^<!\[CDATA\[/, "")
        .replace(LESS_THAN, "<")
        .trimStart();
      if (name === "recorddata" ? markup.startsWith("<") : !isAside && PACKED_RECORD.test(markup))
        return true;
    }
    at = next.end;
  }
  return false;
}
