/** The three delimiters of ISO 2709, which the packed form uses too. */

export const RECORD_TERMINATOR = 0x1d;
export const FIELD_TERMINATOR = 0x1e;
export const SUBFIELD_DELIMITER = 0x1f;

// A value may itself hold one of these three characters. The packed form escapes it as the byte FD,
// FE or FF, which UTF-8 never uses, so that the bytes 1E and 1F are always structure.

export function escapeDelimiter(point: number): number {
  return point | 0xe0;
}

export function isEscapedDelimiter(byte: number): boolean {
  return byte >= 0xfd;
}

/** The character that an escaped delimiter stands for. Any other byte stays as it is. */
export function unescapeDelimiter(byte: number): number {
  return isEscapedDelimiter(byte) ? byte & 0x1f : byte;
}
