// The page of the installed package, served and from `file:`, in Chromium and in Firefox.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { decode, encode } from "marchub";
import { assertRecordsEqual, marc } from "marchub/testing";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { zip } from "../../support/archives.js";
import { fixture, scratchFolder } from "../../support/files.js";
import { installedPackage } from "../installed.js";
import { launch } from "./browser.js";

let command: string;
let server;
const addresses = { served: "", saved: "" };

beforeAll(async () => {
  command = join(installedPackage(), "node_modules/.bin/marchub");
  const cwd = scratchFolder();
  execFileSync(command, ["page", "-o", "marchub.html"], { cwd });
  addresses.saved = pathToFileURL(join(cwd, "marchub.html")).href;
  server = spawn(command, ["page", "--port", "0"], { cwd, stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  addresses.served = String(line).trim();
});

afterAll(() => server?.kill());

const book = (id: number, title: string) => marc`
  =001  b${id}
  =245  00$a${title}
`;

describe("the command", () => {
  test("serves the saved file under its policy, and nothing else", async () => {
    expect(addresses.served).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const response = await fetch(addresses.served);
    const page = readFileSync(new URL(addresses.saved), "utf8");
    expect((await response.text()) === page).toBe(true);
    const [policy] = /default-src[^"]+/.exec(page);
    expect(policy.replace(/'sha256-.*?'/g, "HASH")).toBe(
      "default-src 'none'; script-src HASH 'wasm-unsafe-eval'; worker-src blob:; style-src HASH; img-src data:; base-uri 'none'; form-action 'none'",
    );
    expect(response.headers.get("content-security-policy")).toContain(policy);
    for (const path of ["marchub.html", "page.html", "cli.js", "package.json"])
      expect((await fetch(addresses.served + path)).status).toBe(404);
    expect((await fetch(addresses.served, { method: "POST" })).status).toBe(405);
  });

  test("names the way out of wrong usage", () => {
    const run = (...args) => spawnSync(command, ["page", ...args], { encoding: "utf8" });
    for (const [args, message] of [
      [["--port", new URL(addresses.served).port], "it is in use; name another with --port"],
      [["--port", "65536"], "from 0 to 65535"],
      [["--port", "0", "-o", "-"], "cannot be used with"],
      [["records.mrc"], "too many arguments"],
    ])
      expect(run(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

describe.each(["chromium", "firefox-esr"])("in %s", (program) => {
  let tab: Awaited<ReturnType<typeof launch>>;
  beforeAll(async () => void (tab = await launch(program)));
  afterAll(() => tab?.close());
  afterEach(() => expect(tab.complaints.splice(0)).toEqual([]));

  test.each(["served", "saved"])("%s, it takes MARC-8 in and gives MARCXML out", async (way) => {
    await tab.open(addresses[way]);
    // In MARC-8 a mark stands before its letter: E9 is the caron, and E2 the acute.
    const record =
      "00066nam  2200049   4500001000300000245001300003\x1eb1\x1e00\x1faDvo\xe9r\xe2ak\x1e\x1d";
    await tab.choose({ "old.mrc.gz": gzipSync(Buffer.from(record, "latin1")) });
    await tab.text("#facts").toContain("Binary MARC (.mrc) Character set marc-8");
    await tab.text("h3").toBe("Dvor\u030ca\u0301k");
    await tab.pick("#to", "MARCXML (.xml)");
    await tab.page.click("#download");
    const xml = await tab.saved("old.xml");
    expect(xml.toString()).toContain('<subfield code="a">Dvor\u030ca\u0301k</subfield>');

    await tab.pick("#charset", "windows-1251");
    await tab.text("h3").toBe("Dvoйrвak");
  });

  describe("from file:", () => {
    beforeEach(() => tab.open(addresses.saved));

    test("a worker may compile WebAssembly, but may neither connect nor eval", async () => {
      const probe = async (address) => {
        const allowed = (act) =>
          Promise.resolve()
            .then(act)
            .then(
              () => true,
              () => false,
            );
        const empty = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
        postMessage({
          compiles: await allowed(() => new WebAssembly.Module(empty)),
          connects: await allowed(() => fetch(address, { mode: "no-cors" })),
          evals: await allowed(() => eval("1")),
        });
      };
      // In a tab of its own, since each refusal is logged.
      const other = await tab.page.browser().newPage();
      await other.goto(addresses.saved);
      const result = await other.evaluate(
        (source) => {
          const worker = new Worker(URL.createObjectURL(new Blob([source])));
          return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
        },
        `(${probe})(${JSON.stringify(addresses.served)})`,
      );
      await other.close();
      await tab.page.bringToFront();
      expect(result).toEqual({ compiles: true, connects: false, evals: false });
    });

    test("it joins several files and archives, and says which it cannot read", async () => {
      await tab.choose({
        "a.mrk": book(1, "Owls").toString(),
        "b.zip": zip({ "__MACOSX/._c": "junk", "c.xml": encode(book(2, "Bats"), "marcxml") }),
        "cut.zip": zip({ d: "junk" }).subarray(0, 40),
        "locked.zip": zip({ e: "junk" }, { flags: 1 }),
      });
      await tab
        .text("#notices li")
        .toMatch(/cut\.zip: .* cut off.*\n.*locked\.zip\/e: .* encrypted/);
      await tab.page.click("#files summary");
      await tab.page.locator("#file-list li:last-child button").click();
      await tab.text("h3").toBe("Bats");

      // A download that lacks something waits to be asked for again.
      await tab.page.click("#download");
      await tab.text("#outcome").toBe("2 records written; 2 parts of the input cannot be read.");
      await tab.text(":focus").toBe("Save records.mrk anyway");
      expect(tab.downloaded()).toEqual([]);
      await tab.keys("Enter");
      assertRecordsEqual(await tab.saved("records.mrk"), [book(1, "Owls"), book(2, "Bats")]);
      await tab.page.click("#report");
      expect(String(await tab.saved("records.report.txt"))).toMatch(/^(error: .*\n){2}$/);
    });

    test("it shows markup as text, wherever it comes from", async () => {
      const markup = `<img src=x onerror="document.title = 1"><script>document.title = 2</script>`;
      const records = encode([book(1, markup), book(2, markup)], "json");
      await tab.choose({ "<img src=x>.zip": zip({ [markup]: records, "<img>": markup }) });
      await tab.page.click("#editor summary");
      await tab.fill("#steps", `suffix 245$a "<img src=y>"`);
      await tab.fill("#query", "<img");
      await tab.keys("Enter");
      await tab.text("#found").toBe("2 records found.");
      await tab.text("h3, .changes td + td").toBe(`${markup}\n245 00 $a${markup}<img src=y>`);
      await tab.page.locator("#rows tr:last-child .open").click();
      await tab.type("<img src=z>\n");
      await tab.page.click("#edited summary");
      await tab.text("#edited-list bdi").toBe(`${markup}<img src=z>`);
      await tab.text("#name").toBe("<img src=x>.zip");
      await tab.fill("#steps", markup);
      await tab.text("#fault").toContain(markup);
      expect(await tab.page.$$("main :is(script, img)")).toEqual([]);
      expect(await tab.page.title()).toMatch(/^marchub/);
    });

    test("it takes a drop and a paste, but asks first, and leaves a paste into a box alone", async () => {
      const drop = (text) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "one.mrk"));
        dataTransfer.items.add(new File([text], "two.mrk"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      };
      await tab.page.evaluate(drop, book(1, "Owls").toString());
      await tab.text("#total").toBe("of 2");

      await tab.fill("#query", encode(book(2, "Bats"), "json").trim());
      await tab.keys("Control+a", "Control+x", "Control+v");
      expect(await tab.page.$eval("#query", (box) => box.value)).toContain("Bats");
      expect(await tab.read("#name")).toBe("2 files");
      await tab.page.focus("#name");
      await tab.keys("Control+v");
      await tab.text("#question").toBe("Reading the pasted text replaces “2 files”.");
      await tab.keys("Enter");
      await tab.text("#name, #question").toBe("2 files");
      await tab.keys("Control+v");
      await tab.page.click("#discard");
      await tab.text("#name, h3").toBe("Pasted text\nBats");
    });

    test("it puts each finding beside its field", async () => {
      const subject = (ind1) => ({ 650: { ind1, ind2: "0", subfields: [{ a: "Owls" }] } });
      const record = decode(fixture("book.mrk"))[0].remove("6XX", "7XX", "8XX", "9XX").toJSON();
      const faulty = { ...record, fields: [...record.fields, ...[" ", "10", "8"].map(subject)] };
      await tab.fill("#text", JSON.stringify([record, faulty]));
      await tab.text("#announcer").toContain("1 with findings");
      await tab.text("h3").not.toBe("");
      await tab.page.click("#next-finding");
      await tab.text("#rows tr:nth-last-child(2) li").toMatch(/\/fields\/\d+\/650\/ind1/);
      await tab.text("#rows tr:last-child li").toMatch(/indicator 1/);
      expect(await tab.read("#rows tr:nth-last-child(3) li")).toBe("");
      await tab.page.click("#rules");
      await tab.text("#rows tr:last-child li").toBe("");
      await tab.page.click("#rules");
    });

    test("it can be used by keyboard alone", async () => {
      const focused = () => tab.page.evaluate(() => document.activeElement.id);
      const { tabTo, type } = tab;

      await tabTo("#file");
      const titles = Array.from({ length: 600 }, (_, at) =>
        at % 300 === 7 ? "Hibóux" : `V${at + 1}`,
      );
      await tab.choose({
        "many.mrc": encode(
          titles.map((title, at) => book(at + 1, title)),
          "marc",
        ),
      });
      await tab.text("h3").toBe("V1");
      await tab.keys("ArrowRight");
      await tab.text("#announcer").toMatch(/^Record 2 of 600: V2\./);

      await tabTo("#query");
      await type("hiboux\n");
      await tab.text("#found, mark").toBe("2 records found.\nHibóux");
      await tab.keys("Enter");
      await tab.text("#announcer").toMatch(/^Record 308 /);
      await tab.keys("Tab", "c");
      await tabTo("#query", true);
      await type("b555\n");
      await tab.text("h3").toBe("V555");

      await tabTo("#number");
      await type("599\n");
      await tab.keys("Tab", "Space", "Enter");
      await tab.text("h3").toBe("V600");
      expect(await focused()).toBe("next");

      await tabTo("#rows button");
      await tab.keys("Enter");
      await tab.text(".parts").toContain("06 Type of record a Language material");
      await tab.keys("ArrowLeft");
      await tab.text("h3, :focus").toBe("V599\nLeader");

      await tabTo("#editor summary", true);
      await tab.keys("Enter", "Tab");
      await type('prefix 245$a "X"');
      await tab.text(".changes ins").toBe("X");
      await tabTo("#download", true);
      await tab.keys("Enter");
      const saved = decode(await tab.saved("many-edited.mrc"));
      expect(saved.map((record) => record.value("245"))).toEqual(
        titles.map((title) => `X${title}`),
      );
    });

    test("it places a fault in the steps, and outlives steps that never end", async () => {
      await tab.choose({ "a.mrk": book(1, `${"a".repeat(60)}!`).toString() });
      await tab.page.click("#editor summary");
      await tab.fill("#steps", "delete 9XX\nreplace 245$a owls");
      await tab.page.click("#download");
      await tab.text("#fault").toMatch(/^Line 2, column 15: expected /);
      await tab.text("#outcome").toMatch(/^Nothing is written: the steps have an error on line 2/);
      await tab.fill("#steps", "delete 245a");
      await tab.text("#fault p").toBe("Line 1, column 11: a subfield is written 245$a");

      await tab.fill("#steps", 'replace 245$a /^(a+)+$/ "b"');
      await tab.text("#slow").toContain("still at work");
      await tab.fill("#steps", 'replace 245$a /^a+/ "b"');
      await tab.text("#touched, #slow, .changes ins").toBe("1 record changed\nb");
    });

    test("each example is a valid step, and nothing overflows a phone's screen", async () => {
      await tab.choose({ "book.mrk": fixture("book.mrk") });
      await tab.page.click("#editor summary");
      await tab.page.click("#explain");
      const examples = await tab.page.$$eval("#examples option", (all) =>
        all.map((one) => one.value),
      );
      await tab.fill("#steps", examples.slice(0, -1).join("\n"));
      await tab.page.select("#examples", examples.at(-1));
      await tab.page.click("#insert");
      await tab.text("#step-list bdi").toBe(examples.join("\n"));
      await tab.page.click("#help summary");
      await tab.page.locator("#rows tr:nth-child(5) .open").click();
      await tab.page.select("#to", "columns.csv");
      await tab.page.setViewport({ width: 320, height: 640 });
      const overflow = await tab.page.$eval("html", (html) => html.scrollWidth - html.clientWidth);
      await tab.page.setViewport({ width: 1280, height: 900 });
      expect(overflow).toBe(0);
    });
  });
});
