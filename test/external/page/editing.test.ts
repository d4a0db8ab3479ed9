// Correcting records on the page, and taking them away, in Chromium and in Firefox.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { decode, decodeOne, encode } from "marchub";
import { assertRecordsEqual, marc } from "marchub/testing";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { book, books, mrc } from "../../page/jobs.js";
import { fixture, root, scratchFolder } from "../../support/files.js";
import { launch } from "./browser.js";

const address = pathToFileURL(join(root, "dist/page.html")).href;
const sound = decodeOne(fixture("book.mrk"));
const field = (tag) => `#rows tr:has([aria-label^="Edit ${tag}"])`;
const control = (label) => `.form [aria-label^="${label}"]`;

describe.each(["chromium", "firefox-esr"])("in %s", (program) => {
  let tab: Awaited<ReturnType<typeof launch>>;
  beforeAll(async () => void (tab = await launch(program)));
  afterAll(() => tab?.close());
  beforeEach(() => tab.open(address));
  afterEach(() => expect(tab.complaints.splice(0)).toEqual([]));

  const click = (selector) => tab.page.locator(selector).click();
  const press = (text) => click(`.form button::-p-text(${text})`);
  const valueOf = (selector) => tab.page.$eval(selector, (box) => box.value);
  const download = async (name) => {
    await click("#download");
    return tab.saved(name);
  };

  test("a typo is typed over, and the rest of a MARC-8 file comes back byte for byte", async () => {
    const input = readFileSync(join(root, "../shared/corpus/gpo/marc8/nbs_monograph.mrc"));
    await tab.choose({ "old.mrc": input });
    await tab.text("#to option:checked, #facts").toContain("marc-8");
    const [{ fields }] = decode(input, { quiet: true });
    const title = fields.find(({ tag }) => tag === "245").subfields[0].value;
    await tab.page.locator(`${field("245")} bdi`).click({ offset: { x: 1, y: 5 } });
    await tab.type("Dvořák: ");
    await tab.text("h3").toMatch(/^Dvořák: /);
    await tab.text("#mark, #edited-title").toBe("1 record edited by hand\nEdited");

    const saved = await download("old-edited.mrc");
    await tab.text("#outcome").toMatch(/^183 records written; 1 changed\./);
    const rest = (bytes) => bytes.subarray(bytes.indexOf(0x1d));
    expect(rest(saved).equals(rest(input))).toBe(true);
    const cwd = scratchFolder({ saved });
    const dump = execFileSync("yaz-marcdump", ["-f", "marc8", "-t", "utf8", "-L", "1", "saved"], {
      cwd,
    });
    expect(String(dump).normalize()).toContain(`$a Dvořák: ${title}`);
  });

  test("fields and subfields are added, moved and removed by keyboard alone", async () => {
    const { keys, tabTo, type } = tab;
    await tab.choose({
      "a.mrk": marc`
      =001  b1
      =245  00$aOwls$cAnn
      =500  \\$aOld
    `.toString(),
    });
    await tabTo("#new-tag");
    await type("650\nBirds");
    await tabTo(control("Indicator 2"), true);
    await type("0");
    await tabTo(control("Add a subfield after"));
    await keys("Enter", "z", "Tab");
    await type("Peru");
    await tabTo(control("Move subfield 2 up"));
    await keys("Enter");
    await tabTo(".actions button");
    await keys("Enter", "Escape");
    await tab.text(":focus").toBe("650");
    await tab.text("#rows .tag").toBe("LDR\n001\n245\n650\n500");

    await tabTo(`${field("500")} .open`);
    await keys("Enter");
    await tabTo(".actions button:nth-child(3)");
    await keys("Enter");
    await tab.text("#rows .tag").toBe("LDR\n001\n245\n650");
    await tabTo(`${field("245")} .open`, true);
    await keys("Enter");
    await tabTo(control("Remove subfield 2"));
    await keys("Enter");
    await tabTo("#download", true);
    await keys("Enter");
    expect(String(await tab.saved("a-edited.mrk"))).toBe(
      marc`
      =001  b1
      =245  00$aOwls
      =650  \0$zPeru$aBirds
    `.toString(),
    );
  });

  test("the pointer keeps its place, and what is typed after a click is not lost", async () => {
    const { mouse } = tab.page;
    // In one call, since the rows may be drawn anew between two.
    const middleOf = (selector) =>
      tab.page.evaluate((selector) => {
        const found = document.querySelector(selector);
        found.scrollIntoView({ block: "center" });
        const { x, y, width, height } = found.getBoundingClientRect();
        return [x + Math.min(width / 2, 12), y + height / 2];
      }, selector);
    const notes = marc`=500  \\$aOne$bTwo$cThree$dFour`.append(...Array(20).fill(sound.get("650")));
    await tab.choose({ "a.mrc": mrc([book(1, "Olws of Peru").append(...notes.fields)]) });
    await click(`${field("500")} .open`);
    const remove = await middleOf(control("Remove subfield 2"));
    for (const left of [3, 2]) {
      await mouse.click(...remove);
      await tab.text("#hand-changes, #mark").toBe("Edited");
      await expect.poll(async () => (await tab.page.$$(".subfield")).length).toBe(left);
      await tab.page.evaluate(() => new Promise((done) => setTimeout(done, 100)));
    }
    const down = await middleOf(".actions button:nth-child(2)");
    for (const row of [5, 6]) {
      await mouse.click(...down);
      await tab.page.waitForSelector(`#rows .form:nth-child(${row})`);
    }
    await press("Add a subfield");
    await tab.type("xFive\n");

    await mouse.click(...(await middleOf(`${field("245")} bdi`)), { count: 2 });
    await tab.type("Owls\n");
    await click("#new-tag");
    await tab.type("520\n");
    await tab.keys("Escape");
    const saved = decodeOne(await download("a-edited.mrc"));
    expect(
      saved.fields
        .slice(0, 6)
        .map(({ tag }) => tag)
        .join(" "),
    ).toBe("001 245 650 650 500 650");
    expect([saved.value("245"), saved.value("500"), saved.has("520")]).toEqual([
      "Owls of Peru",
      "One Four Five",
      false,
    ]);
  });

  test("positions offer their codes by name, and follow the type of record", async () => {
    await tab.choose({ "a.mrc": mrc([sound]) });
    await click(`${field("008")} .open`);
    await tab.pick(control("35-37 Language"), "French (fre)");
    await tab.page.focus(control("15-17"));
    await tab.page.keyboard.type("nyu", { delay: 30 });
    await tab.pick(control("18-21 Illustrations, code 2"), "b: Maps");
    await click(control("07-10"));
    await tab.keys("Control+a");
    await tab.type("19uu\n");
    await click(`${field("LDR")} .open`);
    await tab.pick(control("06"), "e: Cartographic material");
    await press("Done");
    await tab.text(`${field("LDR")} .text`).toMatch(/^\d{5}nem/);
    await click(`${field("008")} .open`);
    await tab.text(".positions").toContain("Projection");
    const saved = decodeOne(await download("a-edited.mrc"));
    expect([saved.leader[6], saved.value("008")]).toEqual([
      "e",
      "260105s19uu    nyuab    b    001 0 fre d",
    ]);
  });

  test("findings follow the typing, and every change can be undone", async () => {
    await tab.choose({
      "a.mrc": mrc([sound, sound.setSubfield("020", "a", "9780306406158"), sound]),
    });
    await click("#next-finding");
    await tab.text("#rows li").toContain("check digit 7");
    await click(`${field("020")} .open`);
    await tab.text(".form li").toContain("check digit 7");
    await tab.keys("Backspace", "7");
    await tab.text(".form li").toBe("");
    await tab.text("#facts").toContain("With findings 0");
    await tab.keys("Enter", "ArrowRight");
    await tab.text("#announcer").toMatch(/^Record 3/);
    await click("#delete-record");
    await tab.text("#edited-title").toBe("1 record edited by hand, 1 record deleted");
    assertRecordsEqual(await download("a-edited.mrc"), [sound, sound]);
    await tab.text("#outcome").toBe("2 records written; 1 changed; 1 deleted by hand.");

    await tab.keys("Control+z", "Control+z");
    await tab.text("#rows li").toContain("check digit 7");
    await tab
      .text("#facts, #edited-title, #download")
      .toMatch(/^Download\n.*With findings 1 Skipped 0$/);
    await click("#redo");
    await tab.text("#mark").toBe("Edited");
    await click("#restore-record");
    await tab.text("#mark, #edited-title").toBe("");
  });

  test("a record is edited as MarcEdit text, and text with a fault is not dropped unasked", async () => {
    await tab.choose({ "a.jsonl": encode(books(1, 2), "json", { lines: true }) });
    await click("#as-text");
    expect(await valueOf("#record-text")).toBe(book(1).toString());
    await tab.fill("#record-text", `${book(1, "Bats")}=020  \\\\$a123`);
    await tab.text("#text-findings").toContain("020: ISBN");
    await tab.fill("#record-text", `${book(1, "Bats")}020 123`);
    await tab.text("#text-fault").toMatch(/^Line 4: a field starts with =/);
    await click("#undo");
    await click("#keep");
    await click("#download");
    await tab.text("#outcome").toMatch(/^Nothing is written: what you have typed last/);
    await click("#next");
    await click("#keep");
    await tab.fill("#record-text", book(1, "Bats").toString());
    await click("#next");
    await expect.poll(() => valueOf("#record-text")).toBe(book(2).toString());
    expect(String(await download("a-edited.jsonl"))).toBe(
      encode([book(1, "Bats"), book(2)], "json", { lines: true }),
    );
  });

  test("it asks before edits are thrown away, and a reload keeps the steps", async () => {
    await tab.choose({ "a.mrc": mrc(books(1, 2)) });
    await click("#delete-record");
    await click("#settings summary");
    await tab.pick("#charset", "cp850");
    await tab.text("#question").toBe("Reading the input again throws away your edits to 1 record.");
    await tab.keys("Escape");
    await expect.poll(() => valueOf("#charset")).toBe("");
    await (await tab.page.$("#file")).uploadFile(join(root, "fixtures/book.mrk"));
    await click("#keep");
    await tab.text("#name, #edited-title").toBe("a.mrc\n1 record deleted");

    await click("#editor summary");
    await tab.fill("#steps", "delete 001");
    tab.prompts.length = 0;
    await tab.page.reload();
    // Firefox asks nothing while it is driven.
    if (program === "chromium") expect(tab.prompts).toEqual(["beforeunload"]);
    await tab.choose({ "b.mrc": mrc(books(1, 2)) });
    await tab.text("#touched").toBe("2 records changed");
    expect(await valueOf("#steps")).toBe("delete 001");
  });

  test("no setting for one file carries over to the next", async () => {
    await tab.choose({ "a.mrc": mrc(books(1)) });
    await tab.pick("#to", "MARCXML (.xml)");
    await tab.page.select("#which", "shown");
    await tab.pick("#from", "Binary MARC (.mrc)");
    await tab.choose({ "b.json": encode(books(2, 2), "json") });
    await tab.text("#facts").toContain("MARC-in-JSON");
    expect(String(await download("b.json"))).toBe(encode(books(2, 2), "json"));
  });

  test("what was found is downloaded, also after it is corrected", async () => {
    const faulty = sound.setSubfield("020", "a", "1");
    await tab.choose({ "a.mrc": mrc([book(1, "Olws"), faulty, book(3, "Olws")]) });
    await tab.fill("#query", "olws");
    await tab.keys("Enter");
    await tab.text("#found").toBe("2 records found.");
    await click(`${field("245")} .open`);
    await tab.keys("Control+a");
    await tab.type("Owls\n");
    await tab.pick("#which", "Those found by the search (2)");
    assertRecordsEqual(await download("a-found-edited.mrc"), [book(1), book(3, "Olws")]);
    await tab.pick("#which", "Those with findings (1)");
    assertRecordsEqual(await download("a-with-findings.mrc"), [faulty]);
    await tab.pick("#which", "The one shown");
    assertRecordsEqual(await download("a-1-edited.mrc"), [book(1)]);

    await click("#delete-record");
    await click("#download");
    await tab
      .text("#outcome, #save")
      .toBe("Nothing is saved, since there is no record to write; 1 deleted by hand.");
    expect(tab.downloaded()).toEqual([]);
  });

  test.each(["csv", "xlsx"])(
    "LibreOffice opens the columns as %s, and runs nothing",
    async (type) => {
      await tab.choose({ "a.mrc": mrc([book(1, "=1+1"), book(2, 'Совы, "été"')]) });
      await tab.page.select("#to", `columns.${type}`);
      await tab.fill("#columns", "001\nTitle=245a");
      await click("#download");
      await tab.text("#outcome").toMatch(/^Nothing is written: .*a subfield is written 245\$a\.$/);
      await tab.fill("#columns", "001\nTitle=245$a");
      const name = `a-columns.${type}`;
      const cwd = scratchFolder({ [name]: await download(name) });
      // Only its dialog looks for a byte-order mark. 76 is UTF-8.
      const filter = type === "csv" ? ["--infilter=CSV:44,34,76"] : [];
      const profile = `-env:UserInstallation=${pathToFileURL(join(cwd, "profile"))}`;
      execFileSync("soffice", [profile, ...filter, "--headless", "--convert-to", "html", name], {
        cwd,
      });
      const cells = [
        ...readFileSync(join(cwd, "a-columns.html"), "utf8").matchAll(/<td.*?>(.*?)<\/td>/g),
      ];
      expect(cells.map(([, cell]) => cell.replace(/<.*?>/g, "").replace(/^'/, ""))).toEqual(
        ["001", "Title", "b1", "=1+1", "b2", "Совы, &quot;été&quot;"].with(
          0,
          type === "csv" ? "1" : "001",
        ),
      );
    },
  );

  test("Next finding brings the finding into view, and blanks at an end are drawn", async () => {
    const long = sound.append(...Array(60).fill(sound.get("650")), ...marc`=022  \\$a1`.fields);
    await tab.choose({ "a.mrc": mrc([book("1  ", "Owls ").append(sound.get("008")), long]) });
    const signs = await tab.page.$$eval(`:is(${field("001")}, ${field("245")}) .blank`, (all) =>
      all.map((one) => getComputedStyle(one, "::before").content),
    );
    expect(signs).toEqual(Array(3).fill('"␣"'));
    await click("#next-finding");
    await tab.text("#announcer").toMatch(/^Record 2/);
    const isSeen = (item) => {
      const { left, top, bottom } = item.getBoundingClientRect();
      return [top + 2, bottom - 2].every((y) =>
        item.contains(document.elementFromPoint(left + 9, y)),
      );
    };
    expect(await tab.page.$eval("#rows li", isSeen)).toBe(true);
  });
});
