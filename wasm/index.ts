// The hot loops, in AssemblyScript. docs/architecture.md says how they fit in.
export { scanIso2709, surveyIso2709 } from "./iso2709";
export { scanJson } from "./json/index";
export { scanLines } from "./lines";
export { scanMarcXml } from "./marcxml";
export { recode } from "./recode";
export { stencil } from "./stencil";
export { unescapeXml } from "./xml";
