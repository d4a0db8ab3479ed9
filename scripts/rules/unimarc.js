// Takes tags, codes and repeatability, and no wording, from the QA catalogue's UNIMARC schema.
import { lengthOf, mapValues } from "./positions.js";

const REQUIRED = ["001", "100", "101", "200", "801"];
const LANGUAGES = "https://www.loc.gov/standards/iso639-2/";

/** Our own words for what messages most often speak of. */
const FIELD_NAMES = {
  LDR: "Leader",
  "001": "Record number",
  100: "Coded data for processing",
  101: "Languages",
  200: "Title proper and responsibility",
  700: "Person chiefly responsible",
  710: "Body chiefly responsible",
  801: "Source of the record",
};
const POSITION_NAMES = {
  LDR: {
    "05": "Status",
    "06": "Kind of material",
    "07": "Level of description",
    "08": "Place in a hierarchy",
    "09": "Kind of control",
    17: "Completeness",
    18: "Use of ISBD",
  },
  100: {
    "00-07": "Date of creation",
    "08": "Kind of dates",
    "09-12": "First date",
    "13-16": "Second date",
    "17-19": "Audience",
    20: "Level of government",
    21: "Record altered",
    "22-24": "Cataloguer's language",
    25: "Transliteration",
    "26-27": "First charset",
    "28-29": "Second charset",
    "30-31": "Third charset",
    "32-33": "Fourth charset",
    "34-35": "Title's script",
  },
};

export function unimarcSchema({ fields: { LEADER, ...published }, codelists }) {
  const fields = mapValues(published, (field, tag) => ({
    label: FIELD_NAMES[tag],
    repeatable: field.repeatable,
    required: REQUIRED.includes(tag),
    deprecated: field.label.includes("[OBSOLETE]"),
    ...(field.subfields && {
      indicator1: indicator(field.indicator1),
      indicator2: indicator(field.indicator2),
      subfields: mapValues(field.subfields, ({ repeatable, codes }) => ({
        repeatable,
        ...(codes === LANGUAGES && { codes: "iso-639-2" }),
      })),
    }),
  }));
  delete fields["018"]; // Only reserved.
  fields[700].repeatable = false;
  fields[606].indicator1.codes[" "] = {};

  fields.LDR = { label: FIELD_NAMES.LDR, positions: positions(LEADER, POSITION_NAMES.LDR, []) };
  const coded = positions(published[100].subfields.a, POSITION_NAMES[100], ["|"]);
  Object.assign(fields[100].subfields.a, {
    positions: coded,
    _length: lengthOf({ positions: coded }),
  });
  return { fields, languages: Object.keys(codelists[LANGUAGES].codes).sort() };
}

function bare(codes) {
  return Object.fromEntries(codes.map((code) => [code, {}]));
}

function indicator(published) {
  return { codes: bare(published ? Object.keys(published.codes) : [" "]) };
}

/** `fill` is the fill character, where it may stand for any code. */
function positions({ positions }, names, fill) {
  return mapValues(names, (label, key) => {
    const { codes, flags } = positions[key];
    const filled = fill.map((each) =>
      each.repeat(lengthOf({ positions: { [key]: 0 } }) - parseInt(key)),
    );
    if (codes === LANGUAGES) return { label, _list: "iso-639-2", codes: bare(filled) };
    if (flags) return { label, flags: bare([...Object.keys(flags), ...fill]) };
    return { label, ...(codes && { codes: bare([...Object.keys(codes), ...filled]) }) };
  });
}
