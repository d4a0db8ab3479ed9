/** The character names of MARCMaker and MarcEdit, without their braces. Case matters. */

/** The names of consecutive bytes, from the first one given. */
const BYTE_NAMES: readonly (readonly [first: number, names: string])[] = [
  [0x1b, "esc"],
  [0x1d, "gs rs us space"],
  [0x8d, "joiner nonjoin"],
  [0xa1, "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn"],
  [0xae, "mlrhring/alif"],
  [0xb0, "mllhring/ayn lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth"],
  [0xbc, "ohorn uhorn"],
  [0xc0, "deg scriptl phono copy sharp iquest iexcl"],
  [0xe0, "hooka grave acute circ tilde macr breve dot uml/diaer caron ring llig rlig rcommaa"],
  [0xee, "dblac candra cedil ogon/hookr dotb dbldotb ringb dblunder under commab/hookl rcedil"],
  [0xf9, "breveb ldbltil rdbltil"],
  [0xfe, "commaa"],
];

const LETTER_WITH_MARK =
  /^([A-Za-z])(acute|grave|circ|tilde|uml|ring|caron|cedil|ogon|breve|dblac|dot|commab|macr)$/;

/** Each name is followed by its character. */
const TEXT_NAMES =
  "mdash— ndash– hellip… bull• dagger† Dagger‡ sect§ para¶ permil‰ trade™ numero№ " +
  "lsquo‘ rsquo’ ldquo“ rdquo” sbquo‚ bdquo„ lsquor‚ ldquor„ laquo« raquo» lsaquo‹ rsaquo› " +
  "euro€ cent¢ yen¥ micro\u00b5 not¬ brvbar¦ times× divide÷ ordfª ordmº nbsp\u00a0 shy\u00ad " +
  "szligß ETHÐ OslashØ oslashø IJligĲ ijligĳ ENGŊ engŋ HstrokĦ hstrokħ TstrokŦ tstrokŧ " +
  "sup1¹ sup2² sup3³ frac14¼ frac12½ frac34¾";

let bytesByName: Map<string, readonly number[]> | undefined;
let textByName: Map<string, string> | undefined;

function listBytes(): Map<string, readonly number[]> {
  const bytes = new Map<string, readonly number[]>();
  for (const [first, names] of BYTE_NAMES) {
    names.split(" ").forEach((synonyms, index) => {
      for (const name of synonyms.split("/")) bytes.set(name, [first + index]);
    });
  }
  return bytes;
}

/** The MARC-8 bytes that a name stands for. A mark comes before its letter. */
export function mnemonicBytes(name: string): readonly number[] | undefined {
  const bytes = (bytesByName ??= listBytes());
  const named = bytes.get(name);
  if (named) return named;
  const match = LETTER_WITH_MARK.exec(name);
  return match ? [...bytes.get(match[2]!)!, name.charCodeAt(0)] : undefined;
}

/** The name for a MARC-8 byte, which is its number if it has no other. */
export function mnemonicName(byte: number): string {
  const named = [...(bytesByName ??= listBytes())].find(([, [own]]) => own === byte);
  return named?.[0] ?? byte.toString(16).toUpperCase();
}

/** The character for a name that other tools spell out in ASCII, as `ss` for `szlig`. */
export function mnemonicText(name: string): string | undefined {
  textByName ??= new Map(TEXT_NAMES.split(" ").map((pair) => [pair.slice(0, -1), pair.slice(-1)]));
  return textByName.get(name);
}
