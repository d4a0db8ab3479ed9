/** MARCXML, and MarcXchange (ISO 25577), which has the same elements in another namespace. */
import type { Codec, CodecDecoder, ReadContext, WriteContext } from "../codec.js";
import { scannerFor } from "../../bytes/scanner.js";
import { XmlDocument } from "../xml/document.js";
import { xmlEncoder } from "./encode.js";
import { parseRecord } from "./parse.js";
import { isRecord, isRecordPart, MARCXCHANGE_NAMESPACE, MARCXML_NAMESPACE } from "./records.js";
import { xmlScanner } from "./scan.js";

function xmlDecoder(context: ReadContext): CodecDecoder {
  const scanner = scannerFor(context);
  const scan = scanner && xmlScanner(scanner);
  const document = new XmlDocument(context, { kind: "MARC records", isRecord, isRecordPart, scan });
  return {
    find: (input) => document.find(input),
    decode: (bytes) => parseRecord(context.text(bytes), context),
    save: () => document.save(),
    restore: (state) => document.restore(state),
  };
}

const IS_XML = /^\s*</;
const FIELD = /<(?:[\w.-]+:)?(?:leader>[\d ]{5}|(?:control|data)field\s)/i;
/** What may hold records further on, or rightly none. */
const HOLDER = /<(?:[\w.-]+:)?(?:collection|record|OAI-PMH|searchRetrieveResponse)[\s/>]/;

/** Whether its namespace is declared before the first field. */
function isMarcXchange(head: string): boolean {
  const first = head.search(FIELD);
  return (
    IS_XML.test(head) &&
    /["']info:lc\/xmlns\/marcxchange-v/.test(first < 0 ? head : head.slice(0, first))
  );
}

function boundary(window: string): number {
  const match = /field>\s*<\/(?:\w+:)?record>/.exec(window);
  return match ? match.index + match[0].length : -1;
}

export const marcxml = {
  name: "marcxml",
  aliases: ["xml"],
  extensions: [".xml", ".marcxml"],
  mediaType: "application/marcxml+xml",
  description: "MARC 21 XML; also inside OAI-PMH, SRU and other wrappers",
  lossless: true,
  detect(head: string, complete: boolean): boolean {
    if (!complete) return IS_XML.test(head) && FIELD.test(head) && !isMarcXchange(head);
    // A wrapper's own preamble may be longer than the head.
    const isLong = head.length > 16_000 && !/^\s*<(!doctype )?html/i.test(head);
    return IS_XML.test(head)
      ? isLong || HOLDER.test(head) || FIELD.test(head)
      : /^(<\?xml|<(\w+:)?collection)\s/m.test(head) && FIELD.test(head);
  },
  decoder: xmlDecoder,
  encoder: (context: WriteContext) => xmlEncoder(context, MARCXML_NAMESPACE),
  writesAlike: true,
  boundary,
} as const satisfies Codec;

export const marcxchange = {
  name: "marcxchange",
  extensions: [".marcxchange.xml"],
  mediaType: "application/xml",
  description: "ISO 25577, the XML form in which UNIMARC is valid",
  lossless: true,
  // Named, it reads all that MARCXML does. Detection asks MARCXML first.
  detect: (head: string, complete: boolean): boolean =>
    isMarcXchange(head) || (complete && marcxml.detect(head, true)),
  decoder: xmlDecoder,
  encoder: (context: WriteContext) => xmlEncoder(context, MARCXCHANGE_NAMESPACE),
  writesAlike: true,
  boundary,
} as const satisfies Codec;
