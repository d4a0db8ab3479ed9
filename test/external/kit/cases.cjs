/** The tests that a user of each runner might write. Those named "fails" are meant to. */
module.exports = function defineCases({ test, expect, marchub, files, kit, fc }) {
  const { marc } = kit;
  const book = marc`
    =001  b1
    =245  10$aOwls
  `;
  const padded = book.setSubfield("245", "a", "Owls ");

  test("passes: assertions", () => {
    kit.assertRecordsEqual(marchub.encode(book, "iso2709"), book);
    kit.assertFormatConforms(marchub.formats.mnemonic, { records: book });
  });
  test("passes: a property", () => {
    const property = fc.property(kit.marcArbitraries(fc).record, (record) => {
      kit.assertRoundTrip(record);
    });
    fc.assert(property, { seed: 1, numRuns: 10 });
  });
  test("passes: gzip", async () => {
    const { readFiles, writeFile } = files;
    await writeFile("book.xml.gz", book);
    kit.assertRecordsEqual((await readFiles("book.xml.gz").next()).value, book);
  });
  test("fails: assertRecordsEqual", () => kit.assertRecordsEqual(padded, book));
  test("fails: assertRoundTrip", () => kit.assertRoundTrip(marc`=001  ${"\x07"}`, ["marcxml"]));
  if (!expect) return;

  expect.extend(kit.marcMatchers);
  expect.addSnapshotSerializer(kit.marcSerializer);
  test("passes: matchers", () => {
    const bytes = marchub.encode(book, "iso2709");
    const forms = [
      book,
      [book],
      book.toJSON(),
      marchub.encode(book, "marcxml"),
      Buffer.from(bytes),
    ];
    for (const form of forms) {
      expect(form).toEqualMarc(book);
      expect(form).toBeValidMarc();
    }
    expect([book]).toEqual([expect.toEqualMarc(bytes)]);
    expect(padded).not.toEqual(book);
  });
  test("passes: snapshot", () => expect(padded).toMatchSnapshot());
  test("fails: toEqualMarc", () => expect(marchub.encode(padded, "json")).toEqualMarc(book));
  test("fails: not.toEqualMarc", () => expect(book).not.toEqualMarc(book));
  test("fails: toBeValidMarc", () => expect({ ...book.toJSON(), leader: 1 }).toBeValidMarc());
};
