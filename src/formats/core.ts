import { iso2709 } from "./iso2709/index.js";
import { marcHash, marcInJson } from "./json/index.js";
import { marcxml } from "./marcxml/index.js";
import { mnemonic } from "./mnemonic/index.js";

/** The formats of `marchub/core`. */
export const coreFormats = [iso2709, marcxml, marcInJson, marcHash, mnemonic] as const;
