// What wasm/json.ts and scan.ts agree on. Both TypeScript and AssemblyScript compile this file, so
// it holds nothing but whole numbers.

// The dialects. Those up to MELINDA have their fields under `fields`.
export const MARC_IN_JSON = 0;
export const MARC_HASH = 1;
export const MARCJS = 2;
export const MOOSE = 3;
export const MELINDA = 4;
export const SIERRA = 5;
export const OCLC = 6;
export const FOLIO = 7;
export const MRRC = 8;

// Addresses in the stencil's output, which is idle during a scan. `loadAside` takes its start.

/** Results, as 32-bit numbers: the flags below, the deepest nesting, and where the pointers end. */
export const FLAGS = 0x1b0000;
export const DEEPEST = 0x1b0004;
export const POINTERS_END = 0x1b0008;
/** For each level: the number of the list's item, or minus the address of the object's key. */
export const PATH = 0x1b0100;
/** 256 bytes, each the number of a known key. Any content is harmless. */
export const GUESSES = 0x1b0f00;
/** A hash of each key of the objects that are open. */
export const HASHES = 0x1b1000;
/** A record that has been taken out of a string. */
export const UNQUOTED = 0x210000;
/** A JSON Pointer for each remark of the kinds up to NOT_MARC, each on a line. */
export const POINTERS = 0x270000;
export const POINTERS_LIMIT = 0x400000;

// The flags.
/** The published schema may refuse the record, though there is no remark. */
export const IRREGULAR = 1;
export const STAND_INS = 2;
export const RAW_CONTROL = 4;
/** Some of the input was read twice, so the count of lines is too high. */
export const REREAD = 8;
export const NO_VERSION = 16;
/** Some of the input is not in the data, and may hold other bytes. */
export const PASSED_OVER = 32;
export const NO_LEADER = 64;
/** A field's tag is LDR or 000. */
export const LEADER_FIELD = 128;
/** An indicator or a code is not ASCII. */
export const ODD_NAMES = 256;

// The remarks, and what their two numbers are.
export const EXTRA_KEY = 0;
/** The number's text. */
export const NUMBER = 1;
/** How many codes one object has. */
export const CODES = 2;
export const NO_TAG = 3;
export const NOT_MARC = 4;
/** The value's text. */
export const ODD_LEADER = 5;
export const ODD_VERSION = 6;
/** The tag's text, in a number. */
export const SHORT_TAG = 7;
/** The indicator's text, in a number, and the address of the blank that stands for it. */
export const ODD_INDICATOR = 8;
/** Added to the kind of a remark that is about no field. */
export const OF_RECORD = 16;
