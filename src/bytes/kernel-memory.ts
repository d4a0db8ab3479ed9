// What the kernels in wasm/ and their callers agree on. Both TypeScript and AssemblyScript compile
// this file, so it holds nothing but whole numbers.

/** The most input that a scanner sees at once, and so the largest record that it takes. */
export const WINDOW_SIZE = 0x50000;
export const OUTPUT_SIZE = 0x400000;

// Addresses. Below the first is the kernels' own data. Each region has spare bytes around it, so
// that loops may read and write 16 at a time.

/** A scanner's results, as 32-bit numbers: how many fields, where their data lies, how many line ends, and flags. */
export const FIELD_COUNT = 0x8000;
export const DATA_START = 0x8004;
export const DATA_END = 0x8008;
export const LINE_COUNT = 0x800c;
export const FOUND = 0x8010;
export const REMARK_COUNT = 0x8014;
/** The record's leader, from a scanner or for the stencil. */
export const LEADER = 0x8020;
/** xml-memory.ts lays out what lies between the leader and this. */
export const STENCIL = 0xb000;
/** A packed record's index, and its data. */
export const INDEX = 0x10000;
export const DATA = 0x90000;
export const WINDOW = 0xf0000;
export const OUTPUT = 0x150000;
/** For a code page, the 16-bit character of each byte from 80 on, and of each such byte and a second; or 0. */
export const BYTE_POINTS = 0xaf00;
export const PAIR_POINTS = 0x550000;
/** A scanner's remarks, each four 32-bit numbers: its kind, a field's number, and a stretch of the window. */
export const REMARKS = 0x560000;
export const MOST_REMARKS = 0x4000;
/** The size of it all, in WebAssembly's pages of 64 KiB. */
export const PAGES = 0x5a;

// stencil-memory.ts and line-memory.ts share out what lies from `STENCIL` up to 0xe300.

// What a record's data may be found to hold.
export const BEYOND_ASCII = 1;
export const NOT_UTF8 = 2;
/** U+FFFE or U+FFFF. */
export const NONCHARACTER = 4;
/** U+0080 to U+009F. */
export const C1_CONTROL = 8;
/** `&#`, which may open a character reference. */
export const REFERENCE = 16;
/** In ISO 2709, a control character that is not a delimiter. */
export const C0_CONTROL = 32;
/** In ISO 2709, a terminator inside a field, or a subfield delimiter without an ASCII code. */
export const ODD_DELIMITER = 0x1000;
/** In ISO 2709, a field that is neither plain text nor two indicators and subfields. */
export const ODD_SHAPE = 0x2000;
/** In ISO 2709, a wrong record length or base address. */
export const WRONG_NUMBER = 0x4000;
/** In ISO 2709, lengths that do not match the fields, as when they count characters. */
export const WRONG_DIRECTORY = 0x8000;
