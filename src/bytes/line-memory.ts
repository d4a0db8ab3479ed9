// How a line format's syntax lies in the kernels' memory. src/formats/text/syntax.ts explains each part.

/** Words of 16 bytes: up to 15 of text, and then its length. */
export const LEADER_OPEN = 0xe100;
export const PREFIX = 0xe110;
export const CONTROL_GAP = 0xe120;
export const DATA_GAP = 0xe130;
export const FIRST_MARK = 0xe140;
export const MARK = 0xe150;
export const SPELLED_MARK = 0xe160;
export const FOLD = 0xe170;
export const COMMENT = 0xe180;
export const ESCAPE = 0xe190;
export const BLANK_SIGN = 0xe1a0;
export const CLOSE = 0xe1b0;
/** A 32-bit number: some of the flags below. */
export const TRAITS = 0xe1c0;
/** Another, which the kernel sets: how many fields stand before the leader. */
export const LEADER_PLACE = 0xe1c4;

/** A line opens with its record's number, and a field may go on in a line like its first. */
export const NUMBERED = 1;
/** Blanks after a leader's entry map may have been added or lost. */
export const TRIMS_LEADER = 2;
/** The gap after a tag is another if a blank follows it. */
export const LOOSE_GAP = 4;
/** Every field has subfields, 00X too. */
export const ALL_DATA = 8;
/** Indicators are what precedes the first mark: `BLANK_SIGN` for a blank, and perhaps too few. */
export const LOOSE_INDICATORS = 0x10;
/** A blank stands before each mark and after each code. */
export const SPACED = 0x20;
/** A mark is text unless a letter or a digit follows, and a blank after the first code means another style. */
export const TIGHT = 0x40;
/** A mark is text unless a small letter or a digit follows. */
export const SMALL_CODES = 0x80;
/** Any line that opens no field goes on from the one before. */
export const BARE_FOLDS = 0x100;
/** What follows `FOLD` is a blank of the text, or else a subfield's code. */
export const FOLD_KEEPS_BLANK = 0x200;
export const FOLD_OPENS_SUBFIELD = 0x400;
/** `ESCAPE` opens a name, or hides the byte after it, or ends the record's last line. */
export const ESCAPE_NAMES = 0x800;
export const ESCAPE_HIDES = 0x1000;
export const ESCAPE_ENDS = 0x2000;

// How to scan.
/** The first line is the record's first. */
export const AT_RECORD = 1;
/** The input is one record, so a line that is not understood may belong to the field before. */
export const FRAMED = 2;

/** Among what is found: escapes are left in the data. */
export const HAS_ESCAPES = 0x40000000;
/** In a key of the index: an indicator was missing, and is a blank. */
export const LACKS_INDICATOR = 0x2000000;
