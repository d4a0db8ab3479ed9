// The range coder whose output src/charsets/unpack.ts reads. That file describes the code.
const RADIX = 57;
const ZERO = 0x23;
const CLASSES = 79;

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Packs a list of `[kind, number]`. A number is below 2 ** 20. */
export function pack(numbers) {
  const counts = Array.from({ length: 64 }, () => new Array(CLASSES).fill(0));
  const digits = [];
  let range = 1;
  const narrow = (parts, first, count) => {
    for (; range < 1 << 25; range *= RADIX) digits.push(0);
    range = Math.floor(range / parts);
    for (let at = digits.length - 1, carry = first * range; carry > 0; at--) {
      carry += digits[at];
      digits[at] = carry % RADIX;
      carry = Math.floor(carry / RADIX);
    }
    range *= count;
  };
  for (const [kind, number] of numbers) {
    const shift = Math.max(29 - Math.clz32(number), 0);
    const found = 4 * shift + (number >> shift);
    const row = counts[kind];
    narrow(sum(row) + CLASSES, sum(row.slice(0, found)) + found, row[found] + 1);
    row[found] += 32;
    if (sum(row) > 20_000) counts[kind] = row.map((count) => count >> 1);
    if (shift > 0) narrow(1 << shift, number % (1 << shift), 1);
  }
  return digits.map((digit) => String.fromCharCode(ZERO + digit)).join("");
}
