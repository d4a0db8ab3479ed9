import { formats } from "marchub";
import { RecordReader } from "../../src/hub/reader.js";
import { readSettings } from "../../src/hub/settings.js";
import { titled } from "../support/records.js";

const pairs = ({ subfields }) => subfields.map(({ code, value }) => [code, value]);
const keyed = (field, subfields) => ({
  [field.tag]: field.subfields
    ? { ind1: field.ind1, ind2: field.ind2, subfields: subfields(pairs(field)) }
    : field.value,
});
const folio = (content) => ({
  id: "7",
  rawRecord: { content: "00000\x1e\x1fa\x1d" },
  parsedRecord: { id: "7", content },
  deleted: false,
});

/** A record as each dialect's payload. */
export const DIALECTS = {
  "marc-in-json": (record) => record.toJSON(),
  "marc-hash": ({ leader, fields }) => ({
    type: "marc-hash",
    version: [1, 0],
    leader,
    fields: fields.map((f) => (f.subfields ? [f.tag, f.ind1, f.ind2, pairs(f)] : [f.tag, f.value])),
  }),
  marcjs: ({ leader, fields }) => ({
    leader,
    fields: fields.map((f) => [
      f.tag,
      ...(f.subfields ? [f.ind1 + f.ind2, ...pairs(f).flat()] : [f.value]),
    ]),
  }),
  moose: ({ leader, fields }) => ({
    leader,
    fields: fields.flatMap((field) => Object.entries(keyed(field, (all) => all.flat()))[0]),
  }),
  melinda: ({ leader, fields }) => JSON.parse(JSON.stringify({ leader, fields })),
  sierra: ({ leader, fields }) => ({
    id: "1000001",
    fixedFields: { 24: { label: "LANG", value: "eng" } },
    varFields: [
      ...fields.map((field) => ({
        fieldTag: "y",
        marcTag: field.tag,
        ind1: field.ind1 ?? " ",
        ind2: field.ind2 ?? " ",
        ...(field.subfields
          ? { subfields: pairs(field).map(([tag, content]) => ({ tag, content })) }
          : { content: field.value }),
      })),
      { fieldTag: "_", content: leader },
    ],
  }),
  oclc: (record) => ({
    leader: record.leader,
    controlfield: record.controlFields().map(({ tag, value }) => ({ tag, data: value })),
    datafield: record.dataFields().map((field) => ({
      tag: field.tag,
      ind: field.ind1 + field.ind2,
      subfield: pairs(field).map(([code, data]) => ({ code, data })),
    })),
  }),
  folio: (record) => folio(record.toJSON()),
  "folio with a string": (record) => folio(JSON.stringify(record, undefined, 1)),
  mrrc: (record) => [{ leader: record.leader }, ...record.toJSON().fields],
};

/** How many records of the input the fast path leaves to the plain one. */
export function plainCount(input, options = {}) {
  let count = 0;
  const format = formats["marc-in-json"];
  const decoder = (context) => {
    const inner = format.decoder(context);
    return { find: inner.find, decode: (bytes) => (count++, inner.decode(bytes)) };
  };
  const settings = { format: format.name, mode: "forgiving", quiet: true, ...options };
  const reader = new RecordReader(
    readSettings({ [format.name]: { ...format, decoder } }, settings),
  );
  // A sound record first proves the format's name.
  Array.from([
    ...reader.read(Buffer.from(`${JSON.stringify(titled("0"))}\n`)),
    ...reader.read(Buffer.from(input)),
    ...reader.finish(),
  ]);
  return count;
}
