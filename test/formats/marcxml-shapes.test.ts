// Every shape that an exporter may write: what it is read as, and that the fast path reads it as the plain one does.
import { decode, encode, MarcRecord } from "marchub";
import sax from "sax";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { mutate, MUTATIONS, random, SEED } from "../support/mutate.js";
import {
  chunked,
  failure,
  latin1,
  LEADER,
  lines,
  outcome,
  read,
  write,
} from "../support/records.js";

const NS = 'xmlns="http://www.loc.gov/MARC21/slim"';
const HEAD = `<leader>${LEADER}</leader>`;
const ID = '<controlfield tag="001">x1</controlfield>';
const TITLE =
  '<datafield tag="245" ind1="1" ind2=" ">\n<subfield code="a">Owls &amp; owlets</subfield>\n<subfield code="c">Zoë</subfield>\n</datafield>';
const RECORD = `<record>\n${HEAD}\n${ID}\n${TITLE}\n</record>\n`;
const FIELDS = ["=001  x1", "=245  1\\$aOwls & owlets$cZoë"];
const TURBO = `<r><l>${LEADER}</l><c001>x1</c001><d245 i1="1" i2=" "><sa>Owls &amp; owlets</sa><s code="c">Zoë</s></d245></r>`;

const list = (record) => `<collection ${NS}>\n${record}${record}</collection>`;
const changed = (from, to) => list(RECORD.replaceAll(from, to));
const declared = (encoding, xml) => `<?xml version="1.0" encoding="${encoding}"?>\n${xml}`;
const escaped = (xml) =>
  xml.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const sru = (...texts) =>
  `<searchRetrieveResponse><records>${texts.map((text) => `<record><recordData>${text}</recordData></record>`).join("")}</records></searchRetrieveResponse>`;
const oaiMarc = (xml) =>
  xml
    .replace("<leader>", '<fixfield id="LDR">')
    .replace("</leader>", "</fixfield>")
    .replaceAll("controlfield", "fixfield")
    .replaceAll("datafield", "varfield")
    .replaceAll("tag=", "id=")
    .replaceAll(" ind", " i")
    .replaceAll("code=", "label=")
    .replaceAll("record>", "oai_marc>");
const utf16 = (text) => Buffer.from(text, "utf16le");

const QUIET = {
  comments: changed(">", "><!-- a - b -->"),
  "a comment inside a value": changed("Owls", "Ow<!--\n-->ls"),
  instructions: changed(">", `><?note it's "??>`),
  CDATA: changed("Owls &amp; ", "<![CDATA[Owls & ]]><![CDATA[]]>"),
  "a namespace on every element": changed(/<\w+/g, `$& ${NS}`),
  "a prefix for each name": changed(/<(\/?)(\w)(\w+)/g, "<$1$2.ä:$2$3"),
  "extra attributes": changed(/<\w+/g, `$& id="a" xml:lang='é' note="a &lt; b > c"`),
  "white space in tags": changed(/=|>/g, "\r\n $&").replaceAll('="', '=\t"'),
  "references in attributes": changed(
    '"245" ind1="1" ind2=" "',
    '"&#50;45" ind1="&#x31;" ind2="\t"',
  ),
  capitals: changed(/(?<=<\/?)\w+|\w+(?==)/g, (name) => name.toUpperCase()),
  "lone CRs": changed("\n", "\r"),
  "no-break spaces between elements": changed("\n", "\n\xa0 "),
  "start tags that differ": list(RECORD)
    .replace("<record>", '<record id="1">')
    .replace("<record>", "<record type='Authority'>"),
  "Latin-1": latin1(declared("ISO-8859-1", changed("O", "&#79;"))),
  "UTF-16 LE": utf16(`\ufeff${list(RECORD)}`),
  "UTF-16 BE": utf16(list(RECORD)).swap16(),
  "a declaration before each record": list(declared("UTF-8", RECORD)),
  "a declaration in OAI-PMH": `<OAI-PMH>${`<record><metadata>${declared("UTF-8", RECORD)}</metadata></record>`.repeat(2)}</OAI-PMH>`,
  METS: `<mets>${[1, 2].map((id) => `<dmdSec ID="d${id}"><mdWrap><xmlData>${RECORD}</xmlData></mdWrap></dmdSec>`).join("")}</mets>`,
  "escaped records": sru(escaped(RECORD), escaped(declared("UTF-16", RECORD))),
  "an escaped list": sru(escaped(list(RECORD))),
  "an escaped list with references": sru(
    escaped(list(RECORD)).replaceAll("\n", "&#10;").replaceAll("ë", "&#235;"),
  ),
  "a list in CDATA": sru(`\n<![CDATA[${list(RECORD)}]]>\n`),
  "CDATA in CDATA": sru(`<![CDATA[${changed("Owls", "<![CDATA[Owls]]]]><![CDATA[>")}]]>`),
  "escaped records in Latin-1": latin1(
    declared("ISO-8859-1", sru(escaped(RECORD), escaped(RECORD).replace("ë", "&#235;"))),
  ),
  "Aleph's oai_marc": `<present>${`<record><doc_number>1</doc_number><metadata>${oaiMarc(RECORD)}</metadata></record>`.repeat(2)}</present>`,
  "oai_marc with quotes, and the leader in attributes": list(
    oaiMarc(RECORD.replace(HEAD, "").replace("x1", ' "x1"\n'))
      .replace("<oai_marc", '$& type="a" level="m" catForm="a"')
      .replace('"c"', '"$$c"'),
  ),
  ...Object.fromEntries(
    ["LDR", "000", "leader"].map((tag) => [
      `a leader in the control field ${tag}`,
      list(
        RECORD.replace(HEAD, "").replace(
          ID,
          `${ID}<controlfield tag="${tag}">${LEADER}</controlfield>`,
        ),
      ),
    ]),
  ),
  "a copy of the leader": changed(
    HEAD,
    `<controlfield tag="LDR">${LEADER.replaceAll(" ", "^")}</controlfield>${HEAD}`,
  ),
  "a leader with an element for each part": changed(
    LEADER,
    "\n<a>00000</a>\n<b>nam</b><c/><d>a2200000</d><e> </e><f>a 4500</f>\n",
  ),
  "a leader in two elements": changed("a22", "</leader><leader>a22"),
  TurboMARC: `<collection xmlns="http://www.indexdata.com/turbomarc">${TURBO}${TURBO}</collection>`,
  "TurboMARC with a prefix and no namespace": `<all>${(TURBO + TURBO).replace(/<\/?/g, "$&t:")}</all>`,
};

const title = (rest) => ["=001  x1", `=245  ${rest}`];
const REPAIRED = {
  "an empty indicator": [changed('ind2=" "', 'ind2=""'), ["BAD_INDICATOR"]],
  "a missing indicator": [changed(' ind2=" "', ""), ["BAD_INDICATOR"]],
  "a padded indicator": [changed('ind1="1"', 'ind1=" 1"'), ["BAD_INDICATOR"]],
  "a third indicator": [changed(" ind1", ' ind3="x" ind1'), ["BAD_INDICATOR"]],
  "a tag without zeros": [changed("001", "1"), ["BAD_TAG"]],
  "a short leader": [changed("4500", ""), ["BAD_LEADER"]],
  "no leader": [changed(HEAD, ""), ["NO_LEADER"]],
  "an empty leader": [changed(HEAD, "<leader/>"), ["NO_LEADER"]],
  "no-break spaces in the leader": [
    changed(LEADER, LEADER.replaceAll(" ", "&#xA0;")),
    ["BLANK_STAND_IN"],
  ],
  "TIND's leader": [
    changed(HEAD, `<controlfield tag="000">${LEADER.replaceAll(" ", "\\")}</controlfield>`),
    ["BLANK_STAND_IN"],
  ],
  "a missing code": [changed(' code="a"', ""), ["NO_SUBFIELD_CODE"]],
  "bare text": [changed(/<subfield code="a">(.*)<\/subfield>/g, "$1"), ["NO_SUBFIELD_CODE"]],
  "a renamed subfield": [changed("subfield", "sf"), ["BAD_XML"]],
  "markup in a value": [changed("Owls", "<i>O<b/>wls</i>"), ["EXTRA_DATA"]],
  "a foreign element": [
    changed(ID, `<item id="1"><collection>Main</collection></item>${ID}`),
    ["EXTRA_DATA"],
  ],
  "a foreign element in a field": [changed("</datafield>", "<link/></datafield>"), ["EXTRA_DATA"]],
  "stray text": [changed(ID, `${ID} note `), ["EXTRA_DATA"]],
  "a group of fields": [changed(TITLE, `<datafields>${TITLE}</datafields>`), ["EXTRA_DATA"]],
  "control characters": [
    changed("Zoë", "\0\x1b&#31;"),
    ["BAD_XML"],
    title("1\\$aOwls & owlets$c{U+0000}{U+001B}{U+001F}"),
  ],
  "a code beyond ASCII": [changed('"c"', '"å"'), ["NOT_ASCII"], title("1\\$aOwls & owlets$åZoë")],
  "a surrogate pair as references": [
    changed("Zoë", "&#xD83E;&#56713;"),
    [],
    title("1\\$aOwls & owlets$c🦉"),
  ],
  "empty elements": [changed(">Zoë</subfield>", "/>"), [], title("1\\$aOwls & owlets$c")],
  "undeclared Latin-1": [
    latin1(changed("Zoë", "Mémoires")),
    ["CHARSET_GUESSED"],
    title("1\\$aOwls & owlets$cMémoires"),
  ],
  "UTF-8 declared as Latin-1": [declared("ISO-8859-1", list(RECORD)), ["WRONG_CHARSET_LABEL"]],
  ...Object.fromEntries(
    [
      ["windows-1251", "\xd1\xee\xe2\xe0&#235;", "Соваë"],
      ["Shift_JIS", "\x9e\x86\x83\x5c\xb1", "梟ソｱ"],
      ["GB18030", "\xe8\xc9\x81\x30\x89\x38\x95\x34\xb2\x35", "枭ß𠮷"],
    ].map(([charset, bytes, text]) => [
      charset,
      [latin1(declared(charset, changed("Zoë", bytes))), [], title(`1\\$aOwls & owlets$c${text}`)],
    ]),
  ),
};

const SHAPES = [
  ...Object.entries(QUIET).map(([name, xml]) => [name, Buffer.from(xml), [], FIELDS]),
  ...Object.entries(REPAIRED).map(([name, [xml, codes, fields = FIELDS]]) => [
    name,
    Buffer.from(xml),
    codes,
    fields,
  ]),
];

describe.each(SHAPES)("%s", (name, xml, codes, fields) => {
  test("is read on the fast path as on the plain one, in any chunks", () => {
    const parser = vi.spyOn(sax, "parser");
    onTestFinished(() => parser.mockRestore());
    const result = outcome([xml]);
    expect(result.error).toBeUndefined();
    expect(result.records.map(lines)).toEqual([fields, fields]);
    expect(result.diagnostics.map(({ code }) => code)).toEqual([...codes, ...codes]);
    if (!/(no|empty) leader/.test(name)) expect(result.records[1].leader).toBe(LEADER);
    expect(outcome(chunked(xml, 7))).toEqual(result);
    expect(parser).not.toHaveBeenCalled();
    expect(outcome([xml], { plain: true })).toEqual(result);
    expect(outcome(chunked(xml, 1), { plain: true })).toEqual(result);
    expect(parser).toHaveBeenCalled();
  });

  test("is read alike when damaged", () => {
    const next = random(SEED);
    const options = {
      mode: "forgiving",
      format: name.startsWith("Turbo") ? "turbomarc" : "marcxml",
    };
    for (let left = MUTATIONS / 20; left > 0; left--) {
      const damaged = mutate(xml, next);
      const plain = outcome([damaged], { ...options, plain: true });
      // Where no record proves the format, the error tells of the first chunk.
      const chunks = plain.records.length > 0 ? chunked(damaged, 1 + next(200)) : [damaged];
      expect(outcome(chunks, options), damaged.toString("latin1")).toEqual(plain);
    }
  });
});

test("a control field LDR or 000 that is no copy of the leader stays a field", () => {
  const record = MarcRecord.builder(LEADER)
    .control("LDR", LEADER.replace("nam", "cas"))
    .control("000", LEADER)
    .build();
  expect(decode(write([record], "marcxml").output)).toEqual([record]);
});

test("a declaration before a like root shows that a document was cut off", () => {
  const whole = declared("UTF-8", list(RECORD));
  const { ids, codes } = read(whole.replace("</collection>", "") + whole, { mode: "forgiving" });
  expect([ids.length, codes]).toEqual([4, ["CUT_OFF"]]);
});

describe.each([
  ["escaped", escaped],
  ["in CDATA", (xml) => `<![CDATA[${xml}]]>`],
])("a payload %s", (_, pack) => {
  test("streams, and so may be larger than a record's limit", () => {
    const xml = Buffer.from(sru(pack(`<collection>${RECORD.repeat(1000)}</collection>`)));
    const { records, error } = outcome(chunked(xml, 4096), { maxRecordSize: 20_000 });
    expect([records.length, error]).toEqual([1000, undefined]);
  });

  test("loses only its ill-formed record, whose place in the input is given", () => {
    const xml = sru(
      pack(
        `<collection>${RECORD}${RECORD.replace("x1", "x2").replace("Zoë", "&nbsp;")}${RECORD}</collection>`,
      ),
    );
    const { records, diagnostics, rejects } = outcome([xml], { mode: "forgiving" });
    expect(records).toHaveLength(2);
    expect(diagnostics).toMatchObject([
      {
        recordNumber: 2,
        recordId: "x2",
        line: 9,
        byteOffset: Buffer.from(xml).indexOf(rejects[0]),
      },
    ]);
    expect(rejects[0]).toMatch(/^(<|&lt;)record[^]*x2[^]*record(>|&gt;)$/);
  });
});

describe("a record too large for the kernel", () => {
  const long = "ë🦉\n&]".repeat(150_000);
  test.each([
    ["text", escaped(long).replaceAll("\n", "\r\n")],
    ["CDATA after a long comment", `<!--${long}--><?note ${long}?><![CDATA[${long}]]>`],
  ])("keeps a long value given as %s", (_, text) => {
    const [record] = decode(RECORD.replace("Zoë", text));
    expect(record.value("245", "c") === long).toBe(true);
    expect(decode(encode(record, "marcxml"))[0].equals(record)).toBe(true);
  });

  test("is refused for a tag without bounds", () => {
    const attributes = Array.from({ length: 9000 }, (_, number) => ` a${number}=""`).join("");
    expect(failure(() => decode(RECORD.replace(' code="c"', attributes))).message).toContain(
      "64 KiB",
    );
  });
});

describe("LC's schema", () => {
  const sound = MarcRecord.builder(LEADER)
    .control("001", "1")
    .data("245", "1 ", ["a", "x"])
    .build();
  const withField = (tag, ind1, ...codes) =>
    sound.append({ tag, ind1, ind2: " ", subfields: codes.map((code) => ({ code, value: "x" })) });
  test.each([
    ["the leader", sound.withLeader("00000nam0 2200000   450 ")],
    ["a tag", withField("00A", " ", "a")],
    ["an indicator", withField("500", "#", "a")],
    ["a subfield code", withField("500", " ", "a", "@")],
    ["a control field after", sound.append({ tag: "005", value: "1" })],
    ["a data field without", withField("500", " ")],
  ])("refuses %s, which one note says", (reason, record) => {
    for (const plain of [false, true]) {
      const { diagnostics } = write([record, sound, record], "marcxml", { mode: "strict", plain });
      expect(diagnostics).toMatchObject([{ code: "NOT_VALID_MARCXML", severity: "info" }]);
      expect(diagnostics[0].message).toMatch(new RegExp(`${reason}.*marcxchange.*2 records`));
    }
    expect(write([record], "marcxchange").codes).toEqual([]);
  });
});

test("TurboMARC puts a tag or a code in an attribute if it cannot be in a name", () => {
  const record = MarcRecord.builder(LEADER)
    .control("00A", "1")
    .data("245", '1"', ["A", "x", "?", "<"])
    .data("2 5", "  ", ["a", ""])
    .build();
  const xml = encode(record, "turbomarc");
  expect(xml.replace(/\n */g, "")).toBe(
    `<r xmlns="http://www.indexdata.com/turbomarc"><l>${LEADER}</l><c00A>1</c00A><d245 i1="1" i2="&quot;"><sA>x</sA><s code="?">&lt;</s></d245><d tag="2 5" i1=" " i2=" "><sa></sa></d></r>`,
  );
  expect(decode(xml)).toEqual([record]);
});
