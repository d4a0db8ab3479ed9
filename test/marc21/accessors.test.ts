import * as marc21 from "marchub/marc21";
import { describe, expect, it } from "vitest";
import { controlField, type Field } from "../../src/model/field.js";
import { MarcRecord } from "../../src/model/record.js";
import { fixed, recordOf } from "./support.js";

type Case = [accessor: keyof typeof marc21, fields: string[], expected: unknown];

const call = (name: keyof typeof marc21, record: MarcRecord) =>
  (marc21[name] as (record: MarcRecord) => unknown)(record);
const tags = (fields: unknown) => (fields as Field[]).map(({ tag }) => tag).join(" ");

const TITLE = "245 10$6880-01$aOwls.$nPart 2,$pDiet$h[text] :$ba guide /$cby Kim.";
const PEOPLE = [
  "100 1 $aExample, Z.$q(Zoë),$d1970-$eauthor.$4aut",
  "700 1 $aSample, René.",
  "700 12$aOther, An.$tAnother work.",
  "710 2 $aSample Society.$bOwl Group.",
];
const IMPRINT = ["264  4$c©1998", "264  1$aHere :$aThere :$bPress,$c[1999]"];

const VALUES: Case[] = [
  ["title", [TITLE], "Owls. a guide /"],
  ["titleWithResponsibility", [TITLE], "Owls. Part 2, Diet a guide / by Kim."],
  ["uniformTitle", ["240 10$aPoems.$lEnglish"], "Poems. English"],
  ["uniformTitle", ["240 10$aPoems.", "130 0 $aBeowulf.$0id"], "Beowulf."],
  ["issnTitle", ["222  0$aOwls$b(Online)"], "Owls (Online)"],
  ["author", PEOPLE, "Example, Z. (Zoë), 1970- author."],
  ["author", ["111 2 $aOwl Congress$d(1999)"], "Owl Congress (1999)"],
  ["author", ["700 1 $aSample, René."], undefined],
  ["corporateAuthor", ["110 2 $aSociety.$bGroup."], "Society. Group."],
  [
    "authors",
    PEOPLE,
    ["Example, Z. (Zoë), 1970- author.", "Sample, René.", "Sample Society. Owl Group."],
  ],
  [
    "authorsWithDates",
    PEOPLE,
    [{ name: "Example, Z. (Zoë),", dates: "1970-" }, { name: "Sample, René." }],
  ],
  ["isbn", ["020   $z0000000000", "020   $a0-8044-2957-x (pbk.) :"], "080442957X"],
  ["isbn", ["020   $aISBN-13: 978 0 306 40615 7"], "9780306406157"],
  ["isbn", ["020   $a0306406152 2 v."], "0306406152"],
  ["isbn", ["020   $a(box)"], undefined],
  ["isbns", ["020   $a0306406152", "020   $a9780306406157(set)"], ["0306406152", "9780306406157"]],
  ["issn", ["022 0 $y1111-1111$a0378-5955"], "0378-5955"],
  ["issnL", ["022   $l1111-1111", "023 1 $a2222-2222", "023 0 $a0378-5955"], "0378-5955"],
  ["issnL", ["022   $l0378-5955", "024 8 $aother"], "0378-5955"],
  ["lccn", ["010   $a   99043581 "], "99043581"],
  ["sudoc", ["086 1 $aCS13-211", "086 0 $aI 19.2:W 68/2"], "I 19.2:W 68/2"],
  ["sudoc", ["086   $aHEU/G74$2ordocs", "086   $aA 1.1:$2sudocs"], "A 1.1:"],
  ["controlNumber", ["001 ocm123 "], "ocm123"],
  ["language", [fixed(35, "fre"), "041 1 $ager"], "fre"],
  ["language", [fixed(35, "|||"), "041  7$aen$2iso639-1", "041 1 $agereng"], "ger"],
  ["publicationInfo", IMPRINT, { place: "Here :", publisher: "Press,", date: "[1999]" }],
  ["placeOfPublication", IMPRINT, "Here :"],
  ["publisher", ["260   $bOld Press,", ...IMPRINT], "Old Press,"],
  ["publisher", ["264  2$bDistributor"], undefined],
  ["publicationDate", IMPRINT, "[1999]"],
  ["publicationYear", ["260   $cc2001, 1987."], 2001],
  ["publicationYear", ["260   $c1898 [i.e. 1899]"], 1899],
  ["publicationYear", ["260   $c5760 [2000]"], 2000],
  ["publicationYear", [fixed(7, "1975"), "260   $c[197-?]"], 1975],
  ["publicationYear", [fixed(7, "19uu")], undefined],
  ["publicationYear", [fixed(7, "9999")], undefined],
  ["physicalDescription", ["300   $a240 p. :$bill. ;$c21 cm"], "240 p. : ill. ; 21 cm"],
];

const LISTS = {
  names: "100 700 720",
  addedEntries: "700 720 730 758 790",
  subjects: "651 600 650 690",
  topicalSubjects: "650",
  geographicSubjects: "651",
  series: "440 490 830",
  notes: "500 588 590",
  locations: "852",
} as const;
const listNames = Object.keys(LISTS) as (keyof typeof LISTS)[];

it.each(VALUES)("%s of %j", (name, lines, expected) => {
  expect(call(name, recordOf(...lines))).toEqual(expected);
});

it.each(listNames)("%s gives fields in record order", (name) => {
  const all = "100 245 440 490 500 588 590 651 600 650 690 700 720 730 758 776 790 830 852 856";
  const record = recordOf(...all.split(" ").map((tag) => `${tag}   $ax`));
  expect(tags(call(name, record))).toBe(LISTS[name]);
});

describe("a miss is undefined or an empty list", () => {
  const misshapen = MarcRecord.from({
    fields: [controlField("650", "x"), controlField("008", "")],
  });
  const blank = recordOf("245 00$a ", "100 1 $a", "022   $a ");
  it.each([...new Set(VALUES.map(([name]) => name))])("%s", (name) => {
    for (const record of [recordOf(), misshapen, blank])
      expect(call(name, record) ?? []).toEqual([]);
  });
  it.each(listNames)("%s", (name) => expect(call(name, misshapen)).toEqual([]));
});

it("finds subjects by subdivision", () => {
  const record = recordOf("650  0$aOwls$zPeru.", "651  0$aPeru$xHistory.", "610 20$aZoo$zChile");
  expect(tags(marc21.subjectsWithSubdivision(record, "z"))).toBe("650 610");
  expect(tags(marc21.subjectsWithSubdivision(record, "z", "Peru"))).toBe("650");
  expect(tags(marc21.subjectsWithSubdivision(record, "x", /^Hist/))).toBe("651");
  expect(tags(marc21.subjectsWithSubdivision(record, "x", "Hist"))).toBe("");
});

it.each([
  ["am", "isBook"],
  ["tm", "isBook"],
  ["as", "isSerial"],
  ["ai", ""],
  ["cm", "isMusic"],
  ["js", "isSerial isMusic"],
  ["im", ""],
  ["gm", "isAudiovisual"],
  ["z ", ""],
])("leader/06-07 %j: %s", (codes, expected) => {
  const record = MarcRecord.from({ leader: `00000n${codes} a2200000   4500` });
  const tests = ["isBook", "isSerial", "isMusic", "isAudiovisual"] as const;
  expect(tests.filter((name) => marc21[name](record)).join(" ")).toBe(expected);
});

it("an ISBN is found after its qualifier", () => {
  expect(marc21.isbn(recordOf("020   $a(pbk.) 020161622X"))).toBe("020161622X");
});
