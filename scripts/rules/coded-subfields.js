// Finds, by their names in the lists, the subfields that hold codes.
import { FILL, lengthOf, mapValues } from "./positions.js";

/** Gives a field's coded subfields their lists. */
export function codeSubfields(tag, field, kind, { bibliographic, holdings }) {
  const subfields = Object.entries(field.subfields ?? {});
  const namesSource = field.indicator2?.codes[7] && /^Source of code/.test(field.indicator2.label);
  // Without a relator term beside it, $4 holds relationships of any kind, for which there is no list.
  const hasRelators =
    subfields.some(([, { label }]) => /^Relator (term|code)/.test(label)) &&
    !(kind === "authority" && tag.startsWith("7"));
  for (const [code, subfield] of subfields) {
    const { label, deprecated } = subfield;
    const set = (rules) => Object.assign(subfield, rules, namesSource && { _orSource: true });
    if (deprecated) continue;
    if (/^Language (code|of cataloging)/.test(label))
      set({ codes: "marc-languages", ...(tag === "041" && { _wasJoined: true }) });
    else if (/^(MARC country|Country) code$/.test(label)) set({ codes: "marc-countries" });
    else if (label === "Geographic area code") set({ codes: "marc-areas" });
    else if (code === "4" && hasRelators) set({ codes: "marc-relators", _orUri: true });
    else if (tag === "047" && code === "a")
      set({ codes: bibliographic["008"].types.Music.positions["18-19"].codes });
    else if (field.instruments && /[ab]/.test(code))
      set({ positions: { "00-01": { label: "Instrument or voice", ...field.instruments } } });
    // The lists give only some of the authentication codes.
    else if (tag === "042") delete subfield.codes;
    else if (subfield.codes?.["[n]"]) {
      delete subfield.codes;
      set({ pattern: "^(\\d+|var|und)$", _allowed: "a number, var or und" });
    } else if (tag === "841" && code === "b")
      set({ positions: holdings["008"].positions, _length: holdings["008"]._length });
    else if (subfield.positions) {
      subfield._maxLength = lengthOf(subfield);
      if (code !== "w") borrowCodes(subfield, tag === "841" ? holdings : bibliographic);
    }
  }
  delete field.instruments;
}

/** A position in a subfield has the codes of the one in the leader or 008 whose name it bears. */
function borrowCodes(subfield, { LDR: leader, "008": { types = {} } }) {
  const lenders = [leader, types["All Materials"], types["Continuing Resources"]];
  const positions = lenders.flatMap((lender) => Object.values(lender?.positions ?? {}));
  subfield.positions = mapValues(subfield.positions, (position) => {
    const lender = positions.find(({ label }) => label === position.label);
    if (!lender || position._list) return position;
    const key = lender.flags ? "flags" : "codes";
    // 533 lists "not applicable" for frequency and regularity; 843 is the same note.
    const own = { Frequency: "n", Regularity: " " }[position.label];
    const more = { ...(own && { [own]: { label: "Not applicable" } }), "|": FILL };
    return { ...position, [key]: { ...lender[key], ...more } };
  });
}
