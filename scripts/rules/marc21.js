// Turns the parsed field lists into Avram schemas: what the lists say in words becomes rules.
import { expand } from "./field-list.js";
import {
  DISPUTED_REPEATS,
  HOLDINGS_CHANGES,
  OCLC_LEVELS,
  SUBJECT_RELATIONSHIPS,
  TRACING_CODES,
} from "./supplement.js";

const FILL = { label: "No attempt to code" };
const PROPER_NAMES = (
  "Library of Congress,National Library of Medicine,National Agricultural Library,Dewey Decimal," +
  "Universal Decimal,International Standard Book Number,International Standard Serial Number," +
  "Library and Archives Canada,Canada,CODEN,GPO,ISSN,LC,MARC,AACR"
).split(",");
/** The names under which Avram schemas list the types of 008 and 006. */
const titleCase = (name) =>
  name.replace(/\/.*/, "").replace(/\B[A-Z]+/g, (rest) => rest.toLowerCase());

/** `lists` has the parsed list of each kind, and `laterHoldings` Yale's fields. */
export function marc21Schemas(lists, laterHoldings) {
  const all = Object.fromEntries(Object.entries(lists).map(([kind, list]) => [kind, tidy(list)]));
  const { bibliographic, authority, holdings } = all;
  for (const [kind, places] of Object.entries(DISPUTED_REPEATS))
    for (const place of places) all[kind][place.slice(0, 3)].subfields[place[3]].repeatable = true;
  updateHoldings(holdings, laterHoldings, bibliographic);
  completeBibliographic(bibliographic);
  for (const tag of [100, 110, 111, 130]) {
    for (const [code, label] of Object.entries(SUBJECT_RELATIONSHIPS))
      bibliographic[tag].indicator2.codes[code] = { label, deprecated: true };
  }
  // The two formats share 007, and the bibliographic list is the newer.
  Object.assign(holdings["007"], {
    ...bibliographic["007"],
    repeatable: holdings["007"].repeatable,
  });
  for (const [tag, { subfields }] of Object.entries(authority)) {
    if (!/^[45]/.test(tag) || !subfields?.w?.positions) continue;
    Object.values(subfields.w.positions).forEach((position, at) => {
      const codes = { ...TRACING_CODES[at], n: "Not applicable", "|": FILL.label };
      position.codes = mapValues(codes, (label) => (label ? { label } : { deprecated: true }));
    });
  }
  for (const [kind, fields] of Object.entries(all)) {
    for (const [tag, field] of Object.entries(fields)) codeSubfields(tag, field, kind, all);
  }
  // The bibliographic list only names the holdings fields that may be embedded.
  for (const [tag, field] of Object.entries(bibliographic)) {
    if (/^8[4-7]/.test(tag) && !field.subfields && !field.deprecated)
      bibliographic[tag] = { ...holdings[tag], ...field };
  }
  return all;
}

function tidy(list) {
  return mapValues(list, (listed, tag) => {
    const field = withPositions(listed);
    field.label = sentenceCase(field.label);
    // The lists call 090, 590 and the like obsolete as standard fields, but they are in local use.
    if (tag.includes("9") && field.deprecated) return { label: field.label, repeatable: true };
    // An 880 is checked as the field that it stands for.
    if (tag === "880" || (field.deprecated && tag < "010"))
      return { label: field.label, repeatable: field.repeatable, deprecated: field.deprecated };
    if (tag === "008" && field.positions) field._length = lengthOf(field);
    if (tag === "007" && field.positions) field._maxLength = lengthOf(field);
    if (/^00[78]/.test(tag)) allowFill(field, tag);
    if (field.types) {
      const name = tag === "007" ? sentenceCase : titleCase;
      const types = Object.entries(field.types);
      field.types = Object.fromEntries(
        types.map(([key, type]) => [name(key), withPositions(type)]),
      );
    }
    // One whose list forgot to say may repeat.
    field.subfields &&= mapValues(field.subfields, (subfield) => ({
      repeatable: true,
      ...withPositions(subfield),
    }));
    if (tag === "LDR") {
      // The entry map is the same in every flavour, and is checked with a record's structure.
      for (const key of ["20", "21", "22", "23"]) delete field.positions[key];
    }
    return field;
  });
}

/** Only the bibliographic and authority lists spell out the fill character, which any format may use. */
function allowFill({ positions = {} }, tag) {
  for (const [key, position] of Object.entries(positions)) {
    const width = lengthOf({ positions: { [key]: position } }) - parseInt(key);
    if (position.codes && !position._isUndefined && tag + key !== "00700")
      position.codes["|".repeat(width)] ??= FILL;
  }
}

function sentenceCase(label) {
  const text = label.replace(/-- ?GENERAL INFORMATION$/, "").replace(/ ?-- ?/g, " - ");
  const lower = text.charAt(0) + text.slice(1).toLowerCase();
  return PROPER_NAMES.reduce((all, name) => all.replace(RegExp(`\\b${name}\\b`, "i"), name), lower);
}

/** Keys positions by their range, and works the obsolete ones into those that took their place. */
function withPositions({ positionList, ...definition }) {
  if (!positionList) return definition;
  const spans = positionList.map(({ key, ...position }) => {
    const [start, last = start] = key.split("-").map(Number);
    return { start, last, position };
  });
  const [former, current] = [true, undefined].map((state) =>
    spans.filter(({ position }) => position.deprecated === state),
  );
  const overlap = (a, b) => a.start <= b.last && b.start <= a.last;
  for (const span of former) {
    if (!current.some((other) => overlap(span, other)))
      current.push({ ...span, position: { label: "Undefined" } });
  }
  definition.positions = {};
  for (const span of current.sort((a, b) => a.start - b.start)) {
    const { start, last, position } = span;
    const key = [...new Set([start, last])].map((at) => String(at).padStart(2, "0")).join("-");
    const isUndefined = position.label.startsWith("Undefined");
    if (isUndefined)
      Object.assign(position, {
        label: "Undefined",
        _isUndefined: true,
        codes: { " ": {}, "|": FILL },
      });
    for (const other of former.filter((other) => position.codes && overlap(span, other))) {
      for (const [code, { label }] of Object.entries(other.position.codes ?? {}))
        position.codes[code] ??= { label: `${other.position.label}: ${label}`, deprecated: true };
    }
    definition.positions[key] = shaped(position, last - start + 1);
  }
  return definition;
}

/** Tells codes that fill a position from those of which it is a sequence, and finds its code list. */
function shaped({ codes, ...position }, width) {
  if (position.label === "Language")
    return { ...position, _list: "marc-languages", codes: { "   ": {}, "|||": FILL } };
  if (position.label.startsWith("Place of publication"))
    return { ...position, _list: "marc-countries", codes: { "|||": FILL } };
  if (!codes) return position;
  if (codes["[yymm]"]) {
    const pattern = "^(\\d\\d(0\\d|1[0-2])|u{4}| {4}|\\|{4})$";
    return { ...position, pattern, _allowed: "a date as yymm, uuuu or blanks" };
  }
  // In holdings 008/13-15 the parts follow, each of which may then be blank.
  if (Object.keys(codes).join() === "   ") return position;
  const entries = Object.entries(codes).flatMap(([code, meaning]) =>
    /^\d-\d$/.test(code) ? expand(code).map((digit) => [digit, meaning]) : [[code, meaning]],
  );
  if (/^(Policy Type|Number of units)$/.test(position.label))
    entries.push([" ", { label: "No specific retention policy" }]);
  if (width > 1 && entries.every(([code]) => code.length === 1))
    return { ...position, flags: Object.fromEntries(entries) };
  const filled = entries.map(([code, meaning]) => [
    code === "|" ? "|".repeat(width) : code,
    meaning,
  ]);
  return { ...position, codes: Object.fromEntries(filled) };
}

function completeBibliographic({ LDR: leader, "006": more, "007": physical, "008": fixed }) {
  for (const [code, label] of Object.entries(OCLC_LEVELS))
    leader.positions["17"].codes[code] = { label };
  // The list omits these two, which LC's page for the field has.
  const { codes } = fixed.types["Computer Files"].positions["23"];
  Object.assign(codes, { " ": { label: "Unknown or not specified" }, "|": FILL });
  fixed._length = lengthOf(fixed.types["All Materials"]);

  more._length = lengthOf(more.types.Books);
  more.types = { "All Materials": firstPositions(more.types), ...more.types };
  for (const [name, type] of Object.entries(more.types).slice(1)) {
    // 006/01-17 are 008/18-34, and only the latter have their codes listed.
    const shift = (key) => key.replace(/\d+/g, (at) => String(at - 17).padStart(2, "0"));
    const positions = Object.entries(fixed.types[name].positions);
    type.positions = Object.fromEntries(positions.map(([key, each]) => [shift(key), each]));
  }
  for (const type of Object.values(physical.types)) type._maxLength = lengthOf(type);
  physical.types = { Common: firstPositions(physical.types), ...physical.types };
}

/** Takes position 00, which tells the type, out of each type and makes one of them all. */
function firstPositions(types) {
  const first = { codes: {} };
  for (const { positions } of Object.values(types)) {
    first.label = positions["00"].label;
    Object.assign(first.codes, positions["00"].codes);
    delete positions["00"];
  }
  return { positions: { "00": first } };
}

/** The scrape gives the facts, and the bibliographic list the words. */
function updateHoldings(holdings, later, bibliographic) {
  const { fields, subfields, indicators, withdrawn } = HOLDINGS_CHANGES;
  const addSubfields = (tag, codes) => {
    for (const code of codes) {
      const { label } = (bibliographic[tag].subfields ?? bibliographic[540].subfields)[code];
      holdings[tag].subfields[code] = { label, repeatable: later[tag].subfields[code].repeatable };
    }
  };
  const addIndicator = (tag, key) => {
    const { label, codes } = bibliographic[tag][key];
    holdings[tag][key] ??= { label, codes: {} };
    for (const code of Object.keys(later[tag][key]?.codes ?? { " ": "" }))
      holdings[tag][key].codes[code] = { label: codes[code].label };
  };
  for (const tag of fields) {
    const { label } = bibliographic[tag];
    holdings[tag] = { label, repeatable: later[tag].repeatable, subfields: {} };
    addSubfields(tag, Object.keys(later[tag].subfields));
    for (const key of ["indicator1", "indicator2"]) addIndicator(tag, key);
  }
  for (const [tag, codes] of Object.entries(subfields)) addSubfields(tag, codes);
  for (const [tag, key] of Object.entries(indicators)) addIndicator(tag, key);
  for (const [tag, codes] of Object.entries(withdrawn))
    for (const code of codes) holdings[tag].subfields[code].deprecated = true;
}

/** Gives a field's coded subfields their lists. */
function codeSubfields(tag, field, kind, { bibliographic, holdings }) {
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

export function lengthOf({ positions }) {
  return 1 + Math.max(...Object.keys(positions).map((key) => Number(key.split("-").at(-1))));
}

export function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, each]) => [key, change(each, key)]));
}
