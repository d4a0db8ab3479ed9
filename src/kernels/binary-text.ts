/**
 * A kernel's bytes as a string in the source, and back. A byte is one of 88 digits, from `#` on and
 * without the backslash, after `|` if it is 88 more than that, or after `}` if it is 176 more. Unlike
 * base64 this leaves the code's repeats for gzip to find, and it costs a bundle 1 KB less than hex.
 */
const BASE = 88;
const [ZERO, BACKSLASH, BEFORE_PREFIXES] = [0x23, 0x5c, 0x7b];

export function toBinaryText(binary: Uint8Array): string {
  const digit = (unit: number) => String.fromCharCode(unit < BACKSLASH ? unit : unit + 1);
  const spell = (byte: number) =>
    ["", "|", "}"][Math.floor(byte / BASE)]! + digit(ZERO + (byte % BASE));
  return Array.from(binary, spell).join("");
}

export function fromBinaryText(text: string): Uint8Array {
  const binary = new Uint8Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit > BEFORE_PREFIXES) binary[length] = BASE * (unit - BEFORE_PREFIXES);
    else binary[length++]! += (unit < BACKSLASH ? unit : unit - 1) - ZERO;
  }
  return binary.subarray(0, length);
}
