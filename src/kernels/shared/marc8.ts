// What the two decoders of MARC-8 share. Their table has a 32-bit glyph for each `set << 8 | byte`:
// a character's UTF-8 in the low three bytes, its length in bits 24-25, and these flags. 0 is no character.

/** A combining mark that is stored before its base. */
export const MARK = 1 << 26;
/** The byte needs more than copying: it may open a reference, or is half of a double mark. */
export const SPECIAL = 1 << 27;
