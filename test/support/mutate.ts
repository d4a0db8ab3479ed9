// prettier-ignore
const PIECES = [
  "\x1d", "\x1e", "\x1f", "\x1b(N", "\x1b$1", "\0", "\n", "\r", "\r\n", "\n\n", " ", "\t", "\xff", "\xc3", "\xe2", "\xef\xbb\xbf", "\xef\xbf\xbe",
  "0", "9", "99999", "<", ">", "/", "&", "&amp;", "&#x41;", "&#0;", "&#xD800;", "&constructor;", "<!--", "-->", "<![CDATA[", "]]>", "<?x?>", "<record>",
  "</record>", ' id="x"', ' tag="245"', "'", '"', "\\", "\\u0041", "\\ud800", "\\u001f", "{", "}", "[", "]", ",", ":", "null", "1", '"leader":',
  "$", "$$", "=", "=LDR  ", "{acute}", "{dollar}", "{U+D800}", "{1F}", "#", "^", "`", "_", "---\n", "*a", "&a ",
].map((piece) => Buffer.from(piece, "latin1"));

/** Whole numbers below a limit, the same for the same seed. */
export function random(seed: number) {
  return (limit: number) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}

/** The bytes with one to three pieces changed, cut out, put in or repeated; now and then cut off. */
export function mutate(original: Uint8Array, next: (limit: number) => number): Buffer {
  let bytes = Buffer.from(original);
  for (let edits = 1 + next(3); edits > 0; edits--) {
    const at = next(bytes.length);
    const from = next(bytes.length);
    const [removed, added] = [
      () => [1, Buffer.of(next(256))],
      () => [1, PIECES[next(PIECES.length)]],
      () => [0, PIECES[next(PIECES.length)]],
      () => [1 + next(3), Buffer.of()],
      () => [next(40), bytes.subarray(from, from + next(40))],
      () => [next(6) === 0 ? bytes.length : 0, Buffer.of()],
    ][next(6)]();
    bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  }
  return bytes;
}

/** `MUTATIONS=20000 npm test` searches longer, and `SEED=7` elsewhere. */
export const MUTATIONS = Number(process.env.MUTATIONS ?? 300);
export const SEED = Number(process.env.SEED ?? 2709);
