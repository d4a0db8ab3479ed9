/** `marchub/core`: the library with only the five core formats, for small bundles. */
import { coreFormats } from "./formats/core.js";
import { createHub, type NameIn } from "./hub/hub.js";

export * from "./common.js";

export type FormatName = NameIn<(typeof coreFormats)[number]>;

export const {
  convert,
  decode,
  decodeOne,
  detectFormat,
  encode,
  formats,
  readRecords,
  writeRecords,
} = createHub(coreFormats);
