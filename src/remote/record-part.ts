/** Looks into one record of an answer, without decoding it. */
import { utf8Text } from "../model/bytes.js";
import type { RecordPart } from "./splitter.js";
import { elementsAt, parseXml, type XmlNode } from "./xml.js";

const BLANK = 0x20;

export function dataOf({ bytes, dataStart, dataEnd }: RecordPart): string {
  return utf8Text(bytes, dataStart, dataEnd);
}

/** The protocol's own `record` element, without the data in it. */
export function wrapperText({ bytes, dataStart, dataEnd }: RecordPart): string {
  return utf8Text(bytes, 0, dataStart) + utf8Text(bytes, dataEnd);
}

export function wrapperOf(record: RecordPart): XmlNode {
  return lenientlyParsed(wrapperText(record), "record");
}

/** The element `name` of a text, or an empty one. What is ill-formed in a record is the reader's to report. */
export function lenientlyParsed(text: string, name: string): XmlNode {
  try {
    return elementsAt(parseXml(text), name)[0] ?? {};
  } catch {
    return {};
  }
}

/** How a record's data begins, without the blanks before it. Empty if it has none. */
export function startOfData({ bytes, dataStart, dataEnd }: RecordPart): string {
  let at = dataStart;
  while (at < dataEnd && bytes[at]! <= BLANK) at++;
  return utf8Text(bytes, at, Math.min(dataEnd, at + 120));
}
