// What the XML kernels and their callers agree on. Both TypeScript and AssemblyScript compile this
// file, so it holds nothing but whole numbers.

/** For a scan, as 32-bit numbers: where the input ends, and flags for how to read it. */
export const LIMIT = 0x9000;
export const MODE = 0x9004;
/** The elements are TurboMARC's. */
export const TURBO = 1;
/** Give up unless the element opens as only a record does. */
export const UNPROVEN = 2;
/** A scan's result if the input seems to end inside the record. */
export const RAN_OUT = -2;

/** From unescaping, as 32-bit numbers: where its output ends, and whether a reference gave more than printable ASCII. */
export const UNESCAPED_END = 0x9008;
export const IS_ALTERED = 0x900c;

/** The kernel's own: the latest tag's attributes, and the start tags that it expects again. */
export const ATTRIBUTES = 0x9100;
export const NAME_HASHES = 0x9200;
export const USUAL_TAGS = 0x9400;
/** In the stencil's output, which is idle during a scan: attribute values, and the texts of remarks. */
export const ATTRIBUTE_VALUES = 0x250000;
export const REMARK_TEXTS = 0x2b0000;

// What a record may be found to hold, beside the flags of kernel-memory.ts.
export const CONTROL_CHARACTERS = 0x100;
export const STAND_INS = 0x200;
export const ODD_NAMES = 0x400;
/** A leader that needs no repair is at `LEADER`. */
export const SOUND_LEADER = 0x800;

// The kinds of remark. Where one tells of a name and a text, a blank parts them.
export const SHORT_TAG = 1;
export const ODD_INDICATOR = 2;
export const EXTRA_INDICATOR = 3;
export const NO_CODE = 4;
export const RENAMED_SUBFIELD = 5;
export const INNER_MARKUP = 6;
export const FORBIDDEN = 7;
export const STRAY_TEXT = 8;
export const FOREIGN = 9;
export const GROUP = 10;
export const LEADER_TEXT = 11;
/** Its start is the depth. */
export const DEEP = 12;
/** Added to the kind of a remark that is about no field. */
export const NO_FIELD = 16;
