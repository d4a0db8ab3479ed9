import { alephSequential } from "./aleph/index.js";
import { coreFormats } from "./core.js";
import { csv, tsv } from "./csv/index.js";
import { dublinCore } from "./dublin-core/index.js";
import { line } from "./line.js";
import { marcxchange } from "./marcxml/index.js";
import { microlif } from "./microlif.js";
import { yaml } from "./yaml/index.js";

/** The one table. Detection asks in this order. */
export const allFormats = [
  ...coreFormats,
  marcxchange,
  microlif,
  alephSequential,
  line,
  yaml,
  csv,
  tsv,
  dublinCore,
] as const;
