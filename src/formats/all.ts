import { coreFormats } from "./core.js";
import { marcxchange } from "./marcxml/index.js";

/** The one table. Detection asks in this order, so a special case stands before its parent. */
export const allFormats = [marcxchange, ...coreFormats] as const;
