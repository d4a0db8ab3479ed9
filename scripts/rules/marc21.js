// Turns the parsed field lists into Avram schemas: what the lists say in words becomes rules.
import { codeSubfields } from "./coded-subfields.js";
import { allowFill, FILL, lengthOf, mapValues, withPositions } from "./positions.js";
import {
  DISPUTED_REPEATS,
  HOLDINGS_CHANGES,
  OCLC_LEVELS,
  SUBJECT_RELATIONSHIPS,
  TRACING_CODES,
} from "./supplement.js";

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

function sentenceCase(label) {
  const text = label.replace(/-- ?GENERAL INFORMATION$/, "").replace(/ ?-- ?/g, " - ");
  const lower = text.charAt(0) + text.slice(1).toLowerCase();
  return PROPER_NAMES.reduce((all, name) => all.replace(RegExp(`\\b${name}\\b`, "i"), name), lower);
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
