/**
 * A record's number in the output, which keeps its blank nodes apart from all others. A thread that
 * writes a part knows only the number within that part. It writes a mark in place of the `n`, and
 * `renumber` mends mark and number when the part takes its place. No text has the mark in it.
 */
const WIDTH = 10;
const MARK = 0x01;
const LETTER = 0x6e;
const ZERO = 0x30;

export function numberText(number: number, isPart: boolean): string {
  return String.fromCharCode(isPart ? MARK : LETTER) + String(number).padStart(WIDTH, "0");
}

export function renumber(bytes: Uint8Array, before: number): void {
  for (let at = bytes.indexOf(MARK); at >= 0; at = bytes.indexOf(MARK, at + WIDTH)) {
    bytes[at] = LETTER;
    for (let place = at + WIDTH, carry = before; carry > 0; place--) {
      const sum = carry + bytes[place]! - ZERO;
      bytes[place] = ZERO + (sum % 10);
      carry = Math.floor(sum / 10);
    }
  }
}
