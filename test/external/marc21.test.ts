import { readdirSync, readFileSync, statSync } from "node:fs";
import { checkRecord, decode, MarcError, type MarcRecord } from "marchub";
import * as marc21 from "marchub/marc21";
import { expect, it } from "vitest";

const corpus = new URL("../../../shared/corpus/", import.meta.url);

function read(path: string): MarcRecord[] {
  try {
    return decode(readFileSync(new URL(path, corpus)), { mode: "forgiving", quiet: true });
  } catch (error) {
    // Some files of the corpus hold no MARC.
    if (error instanceof MarcError) return [];
    throw error;
  }
}

function everyRecord(): MarcRecord[] {
  return readdirSync(corpus, { recursive: true, encoding: "utf8" })
    .filter((path) => statSync(new URL(path, corpus)).isFile())
    .flatMap(read);
}

it("reads the titles of pymarc's sample", () => {
  const titles = read("pymarc/marc.dat").map(marc21.title);
  expect(titles).toHaveLength(20);
  expect(titles[0]).toBe("The pragmatic programmer : from journeyman to master /");
  expect(titles[19]).toBe("ANSI Common Lisp /");
});

it("runs every function of a record over the whole corpus", () => {
  const records = everyRecord();
  expect(records.length).toBeGreaterThan(4000);
  const { parseLinkage, fieldPairs, linkedFields, originalField, matchKeys, ...rest } = marc21;
  const others = Object.values(rest).filter((run) => run !== marc21.bibliographicSchema);
  let links = 0;
  for (const record of records) {
    for (const run of [checkRecord, ...others]) {
      try {
        (run as (record: MarcRecord) => unknown)(record);
      } catch (error) {
        // Crosswalks refuse what they have no mapping for, such as danMARC.
        expect(error).toMatchObject({ code: "NOT_CONVERTIBLE" });
      }
    }
    for (const kind of ["oclc", "isbn", "lccn", "issn"]) matchKeys(record, kind);
    for (const { field, linked } of fieldPairs(record, "...")) {
      for (const alternate of linked) {
        expect(parseLinkage(alternate)?.tag).toBe(field.tag);
        expect(linkedFields(record, originalField(record, alternate))).toContain(alternate);
        links++;
      }
    }
  }
  expect(links).toBeGreaterThan(100);
});
