export type { Charset } from "./charset.js";
export { iso5426 } from "./iso5426.js";
export { findCharset, utf16Order } from "./labels.js";
export { marc8 } from "./marc8/decode.js";
export { encodeMarc8 } from "./marc8/encode.js";
export { mnemonicBytes, mnemonicText } from "./marc8/mnemonics.js";
export { decodeText } from "./text.js";
export { CharsetTracker } from "./tracker.js";
export { utf8 } from "./utf8.js";
