import { SingleByteCharset } from "./single-byte.js";

// Sixteen bytes a row, from 80; `_` is unassigned. 88 and 89 enclose text that does not sort.
const ROWS = [
  "________\u0098\u009c______",
  "________________",
  "_¡„£$¥†§′‘“«♭©℗®",
  "ʻʼ‚___‡·″’”»♯ʹʺ¿",
  "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c",
  "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d_\u0360__",
  "_ÆĐ___Ĳ_ŁØŒ_Þ___",
  "_æđð_ıĳ_łøœßþ___",
];

/** UNIMARC's Latin: ISO 646 with ISO 5426 as its upper half. */
export const iso5426 = /* @__PURE__ */ new SingleByteCharset(
  "iso-5426",
  () => ROWS.join("").replaceAll("_", "\ufffd"),
  true,
);
