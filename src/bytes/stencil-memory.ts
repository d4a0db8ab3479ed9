// How the stencil's part of the kernels' memory is laid out, from `STENCIL` in kernel-memory.ts on.

/**
 * The pieces of markup. Each is a list of stretches: 16 bits for the text's length, 16 for the
 * address of the word that follows it or 0 after the last, and the text.
 */
export const RECORD_OPEN = 0xb000;
export const AFTER_LEADER = 0xb200;
export const SEPARATOR = 0xb400;
export const CONTROL_OPEN = 0xb600;
export const CONTROL_CLOSE = 0xb800;
export const DATA_OPEN = 0xba00;
export const BETWEEN = 0xbc00;
export const DATA_CLOSE = 0xbe00;

/** A word is 16 bytes: up to 14 of text, flags, and the text's length. */
export const WORD_FLAGS = 14;
export const WORD_LENGTH = 15;
/** The value that holds this character needs quotes. */
export const NEEDS_QUOTES = 1;
/** A value that starts with this character is not for the stencil. */
export const NEVER_FIRST = 2;

/** A word for each ASCII character, which is empty if the stencil has no way to write it. */
export const VALUE_ESCAPES = 0xc000;
export const CONTROL_ESCAPES = 0xc800;
export const INDICATORS = 0xd000;
export const CODES = 0xd800;
/** For each byte of a tag, and of a leader: the byte to write, or 0. They lie in the separator's spare half. */
export const NAMES = 0xb500;
export const LEADER_NAMES = 0xb580;
/** Byte n has bit h set if the character with the high half h and the low half n stops a run of a value. */
export const STOPS = 0xe000;

/** 32-bit numbers: what a field must not hold, the quote or 0, and whether there is a leader to write. */
export const REFUSED = 0xe010;
export const QUOTE_MARK = 0xe014;
export const HAS_LEADER = 0xe018;
/** How many of the record's fields come before those in memory. */
export const FIELDS_BEFORE = 0xe01c;
/** Where the output ends. */
export const OUTPUT_END = 0xe020;

/** The words that fill the holes, in the order of their placeholders. */
export const TAG_WORD = 0xe030;
export const IND1_WORD = 0xe040;
export const IND2_WORD = 0xe050;
export const CODE_WORD = 0xe060;
export const CODE_BEFORE_WORD = 0xe070;
export const LABEL_WORD = 0xe080;
export const NUMBER_WORD = 0xe090;

/** In a key of the index: the caller writes this field. */
export const LEFT_OUT = 0x2000000;
/** The same: this part of a long data field is not its first, or not its last. */
export const GOES_ON = 0x4000000;
export const UNFINISHED = 0x8000000;
