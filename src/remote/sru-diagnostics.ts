/** An SRU server's diagnostics, for a request or in place of one record. */

import { dataOf, lenientlyParsed, startOfData } from "./record-part.js";
import type { RecordPart } from "./splitter.js";
import { redactParameters } from "./url.js";
import { elementsAt, textAt, textOf, type XmlNode } from "./xml.js";

export interface SruDiagnostic {
  /** Its number in the standard's list, if it is from there. */
  readonly number: number | undefined;
  readonly details: string;
  /** As the server has put it. */
  readonly text: string;
}

const SURROGATE = /^(?:<!\[CDATA\[\s*)?(?:<\?xml[^<]*)?<(?:[\w.-]+:)?diagnostics?\b/;

export function diagnosticsIn(envelope: XmlNode): SruDiagnostic[] {
  return elementsAt(envelope, "diagnostics/diagnostic").map(diagnosticOf);
}

/** The diagnostic that stands in place of a record, as XML or as escaped text. */
export function surrogateIn(record: RecordPart): SruDiagnostic | undefined {
  if (!SURROGATE.test(startOfData(record).replace(/&(lt|#0*60|#x0*3c);/gi, "<"))) return undefined;
  const parsed = (text: string) => lenientlyParsed(`<data>${text}</data>`, "data");
  let data = parsed(dataOf(record));
  if (textOf(data).trim() !== "") data = parsed(textOf(data));
  return diagnosticsIn(data)[0] ?? diagnosticOf(elementsAt(data, "diagnostic")[0] ?? {});
}

function diagnosticOf(node: XmlNode): SruDiagnostic {
  const [uri = "", details = "", message = ""] = ["uri", "details", "message"].map((name) =>
    textAt(node, name),
  );
  const number = /^info:srw\/diagnostic\/1\/(\d+)$/.exec(uri)?.[1];
  const said = redactParameters([message, details].filter(Boolean).join(": ")) || "a diagnostic";
  return {
    number: number ? Number(number) : undefined,
    details,
    text: uri ? `${said} (${uri})` : said,
  };
}
