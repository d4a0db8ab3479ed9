import { alephSequential } from "./aleph/index.js";
import { bibframe } from "./bibframe/index.js";
import type { Codec } from "./codec.js";
import { coreFormats } from "./core.js";
import { csv, tsv } from "./csv/index.js";
import { dublinCore } from "./dublin-core/index.js";
import { line } from "./line/index.js";
import { marcxchange } from "./marcxml/index.js";
import { turbomarc } from "./marcxml/turbomarc.js";
import { microlif } from "./microlif.js";
import { mods } from "./mods/index.js";
import { parquet } from "./parquet.js";
import { yaml } from "./yaml/index.js";

/** The one table. Detection asks in this order. */
export const allFormats = [
  ...coreFormats,
  marcxchange,
  turbomarc,
  microlif,
  alephSequential,
  line,
  yaml,
  csv,
  tsv,
  dublinCore,
  mods,
  bibframe,
  parquet,
] as const;

/** Whether every thread knows the format, as it does not know a registered one. */
export function isBuiltIn({ name }: Codec): boolean {
  return allFormats.some((format) => format.name === name);
}
