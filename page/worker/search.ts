/** Finds records by words, by their 001, or by a test of the edit language. */
import { parseLinkage } from "../../src/marc21/linkage.js";
import { flavourOf } from "../../src/model/flavour.js";
import { searchableText } from "../../src/model/packed/index.js";
import { type MarcRecord, packedOf } from "../../src/model/record.js";
import { compileTest } from "../../src/steps/edit/test.js";
import type { GroupUpdate, JobInput, Query } from "../messages.js";
import { shortTitle } from "../record/title.js";
import { fold, termsOf } from "../search-terms.js";
import { groupRecords } from "./groups.js";

const MOST_LISTED = 100;

/** The bibliographic fields that each scope searches. An 880 counts as the field it links to. */
const TAGS = {
  title: { marc21: /^(130|2[1-4].|4[49]0|7[34]0|830)/, unimarc: /^(200|225|5..)/ },
  name: { marc21: /^([178](00|10|11)|720)/, unimarc: /^7/ },
  subject: { marc21: /^6/, unimarc: /^6/ },
};

export function search(request: JobInput<"search">): AsyncGenerator<GroupUpdate> {
  const test = testFor(request.query);
  let listed = 0;
  return groupRecords(request, ({ record, number }, addTo) => {
    if (!record || !test(record)) return;
    addTo("match");
    if (listed++ < MOST_LISTED) addTo(String(number), () => shortTitle(record));
  });
}

function testFor({ text, scope }: Query): (record: MarcRecord) => boolean {
  if (scope === "test") return compileTest(text);
  if (scope === "id") {
    // An LCCN has blanks within it, which nobody types.
    const keyOf = (id: string) => id.replace(/\s/g, "").normalize().toLowerCase();
    const wanted = keyOf(text);
    return (record) => record.values("001").some((id) => keyOf(id) === wanted);
  }
  const terms = termsOf(text);
  return (record) => {
    const folded = fold(
      scope === "any" ? searchableText(packedOf(record)) : textIn(record, TAGS[scope]),
    );
    return terms.length > 0 && terms.every((term) => folded.search(term) >= 0);
  };
}

function textIn(record: MarcRecord, tags: (typeof TAGS)["title"]): string {
  const wanted = flavourOf(record) === "unimarc" ? tags.unimarc : tags.marc21;
  const linked = record
    .dataFields("880")
    .filter((field) => wanted.test(parseLinkage(field)?.tag ?? ""));
  return [...record.dataFields(wanted), ...linked]
    .map(({ subfields }) => subfields.map(({ value }) => value).join(" "))
    .join("\n");
}
