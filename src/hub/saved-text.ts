/** Small text files that steer a run, such as scripts and lists, as editors and spreadsheets save them. */
import { decodeText, findCharset } from "../charsets/index.js";
import { isUtf8, utf8Text } from "../model/bytes.js";
import { InputWindow } from "./window.js";

/** Takes UTF-8 or UTF-16, with or without a byte-order mark. Anything else is guessed to be windows-1252. */
export function savedText(saved: Uint8Array): { text: string; isGuess: boolean } {
  const window = new InputWindow();
  window.push(saved);
  window.end();
  const bytes = window.bytes.subarray(window.start);
  if (window.utf16 || isUtf8(bytes)) return { text: utf8Text(bytes), isGuess: false };
  return { text: decodeText(bytes, findCharset("windows-1252")!).text, isGuess: true };
}
