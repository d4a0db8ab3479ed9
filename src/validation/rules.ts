/** Each rule in words: a description in the published schemas, and the message for a fault. */
export const RULES = {
  leader: "a leader is 24 printable ASCII characters",
  tag: "a tag is three letters or digits",
  indicator: "an indicator is one character",
  code: "a subfield code is one character",
  value: "a value is a string",
  text: "text holds whole characters and no half of a surrogate pair",
  fields: "the fields are a list",
  subfields: "the subfields are a list of at least one",

  record: "a record is an object with a leader and fields",
  field: "a field is an object with one key, its tag",
  dataField: "a field holds a string, or an object with ind1, ind2 and subfields",
  subfield: "a subfield is an object with one key, its code",

  hashRecord: "a record is an object with a type, a version, a leader and fields",
  type: 'the type is "marc-hash"',
  version: "the version is two whole numbers, such as [1, 0]",
  major: "the major version is 1",
  minor: "the minor version is a whole number",
  hashControlField: "a control field is a list of a tag and a value",
  hashField:
    "a field is a list of a tag and a value, or of a tag, two indicators and the subfields",
  hashSubfield: "a subfield is a list of a code and a value",
};
