// Untidy shapes of the same records, each made from the tidy file of its extension. A character is a byte.
const eachRecord = (change) => (iso) => iso.replace(/[^\x1d]+\x1d/g, change);

/** Rewrites each field's data, and then the directory. `measure` is how the exporter counts a length. */
function relaid(change, measure = (text) => text.length) {
  return eachRecord((record) => {
    const [head, ...fields] = record.slice(0, -2).split("\x1e");
    const pad = (number, width) => String(number).padStart(width, "0");
    let [directory, data, offset] = ["", "", 0];
    fields.forEach((field, at) => {
      const text = `${change(field)}\x1e`;
      directory += head.substr(24 + 12 * at, 3) + pad(measure(text), 4) + pad(offset, 5);
      data += text;
      offset += measure(text);
    });
    return `${pad(head.length + offset + 2, 5)}${head.slice(5, 24)}${directory}\x1e${data}\x1d`;
  });
}

export const SHAPES = {
  "wrong-length.mrc": eachRecord((record) => `00000${record.slice(5)}`),
  "lengths-in-characters.mrc": relaid(
    (field) => field.replace("\x1fa", "\x1fa\xc3\xa9"),
    (text) => text.replace(/[\x80-\xbf]/g, "").length,
  ),
  "missing-indicators.mrc": relaid((field) => field.replace(/^ {2}\x1f/, "\x1f")),
  "labelled-marc-8.mrc": eachRecord((record) => `${record.slice(0, 9)} ${record.slice(10)}`),
  "carets-for-blanks.mrc": eachRecord(
    (record) => record.slice(0, 24).replaceAll(" ", "^") + record.slice(24),
  ),
  "folded.mrc": eachRecord((record) => record.replace(/[^]{1,80}/g, "$&\r\n")),
  "comments.xml": (xml) => xml.replaceAll("</leader>", "</leader><!-- exported -->"),
  "cdata.xml": (xml) => xml.replace(/(<subfield code="a">)([^<&\]]*)</g, "$1<![CDATA[$2]]><"),
  "empty-indicators.xml": (xml) => xml.replace(/(ind[12]=") "/g, '$1"'),
  "oai-pmh.xml": (xml) =>
    xml
      .replaceAll("</record>", "</record></metadata></record>")
      .replaceAll(
        "<record>",
        '<record xmlns="http://www.openarchives.org/OAI/2.0/"><header><identifier>oai:x:1</identifier></header><metadata><record xmlns="http://www.loc.gov/MARC21/slim">',
      ),
  "database-id.jsonl": (lines) => lines.replaceAll('{"leader"', '{"_id":{"$oid":"a1"},"leader"'),
  "one-blank.mrk": (text) => text.replace(/^(=...) {2}/gm, "$1 "),
  "mnemonics.mrk": (text) => text.replaceAll("$a", () => "$a{acute}e"),
};
