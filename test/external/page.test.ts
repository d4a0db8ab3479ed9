/** The converter page in Chromium, served on loopback by its own command. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { decode, encode, formats } from "marchub";
import { assertRecordsEqual, marc } from "marchub/testing";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { root } from "../support/files.js";

const QUIET = ["quic", "background-networking", "component-update", "sync", "gpu"];

let server: ChildProcess;
let url: string;
let browser: Browser;
let page: Page;
let complaints: string[];

beforeAll(async () => {
  const env = { ...process.env, PORT: "0" };
  server = spawn(process.execPath, ["page/serve.js"], { cwd: root, env, stdio: [0, "pipe", 2] });
  const [line] = await Promise.race([once(server.stdout!, "data"), once(server, "exit")]);
  url = String(line).trim();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);

  const candidates = process.env.PATH!.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error("chromium is not on PATH; install Debian's package");
  const args = ["--no-first-run", ...QUIET.map((name) => `--disable-${name}`)];
  browser = await chromium.launch({ executablePath, args });
});

afterAll(async () => {
  await browser?.close();
  server.kill();
});

beforeEach(async () => {
  page = await browser.newPage();
  complaints = [];
  // Chromium logs each violation of the content security policy as an error.
  page.on("console", (entry) => entry.type() === "error" && complaints.push(entry.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => request.url().includes(url) || complaints.push(request.url()));
  await page.goto(url);
});

afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

const book = (id: number, title: string) => marc`
  =001  b${id}
  =245  00$a${title}
`;
const textOf = (selector: string) =>
  expect.poll(() => page.locator(selector).innerText(), { timeout: 30_000 });
const fact = (name: string) => textOf(`dt:text-is("${name}") + dd`);
const press = (name: string) => page.getByRole("button", { name }).click();

async function choose(name: string, content: string | Uint8Array): Promise<void> {
  const file = { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) };
  await page.getByLabel("Choose a file").setInputFiles(file);
  await textOf("#announcer").toMatch(/^Read \d/);
}

async function saved(act: () => Promise<void>) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

test("takes MARC-8 in, and gives MARCXML out", async () => {
  // In MARC-8 a mark stands before its letter: E9 is the caron, and E2 the acute.
  const record =
    "00066nam  2200049   4500001000300000245001300003\x1eb1\x1e00\x1faDvo\xe9r\xe2ak\x1e\x1d";
  await choose("old.mrc", Buffer.from(record, "latin1"));
  await fact("Format").toBe("iso2709");
  await fact("Charset").toBe("marc-8");
  await textOf("h3").toBe("Dvor\u030ca\u0301k");

  const { name, bytes } = await saved(() => press("Download"));
  expect(name).toBe("old.xml");
  expect(bytes.toString()).toContain('<subfield code="a">Dvor\u030ca\u0301k</subfield>');
  assertRecordsEqual(bytes, book(1, "Dvor\u030ca\u0301k"));

  await page.getByLabel("Charset").selectOption("windows-1251");
  await textOf("h3").toBe("Dvoйrвak");
  assertRecordsEqual((await saved(() => press("Download"))).bytes, book(1, "Dvoйrвak"));
});

test("downloads in every format of the table", async () => {
  const records = [book(1, "Owls"), book(2, "Совы")];
  await choose("two.json", encode(records, "json"));
  for (const format of Object.values(formats)) {
    await page.getByLabel("Output format").selectOption(format.name);
    const { bytes } = await saved(async () => {
      await press("Download");
      await textOf("#outcome").toMatch(/^2 records written/);
      if (!format.lossless && (await page.getByText("anyway").isVisible()))
        await page.click("#save");
    });
    expect(bytes, format.name).toEqual(Buffer.from(encode(records, format.name, { quiet: true })));
  }
});

test("shows markup in a pasted record as text", async () => {
  const markup = `<script>document.title = "ran"</script><img src=x onerror="document.title = 1">`;
  await page.getByLabel("Or paste records").fill(encode(book(1, markup), "marcxml"));
  await textOf("h3").toBe(markup);
  await textOf("tr:has(th:text-is('245'))").toContain(markup);
  expect(await page.locator("main script, main img").count()).toBe(0);
  expect(await page.title()).toMatch(/^marchub/);
});

test.each(["drop", "paste"])("takes a file by %s", async (type) => {
  const fire = ([type, text]: string[]) => {
    const data = new DataTransfer();
    data.items.add(new File([text!], "one.mrk"));
    document.body.dispatchEvent(
      type === "drop"
        ? new DragEvent(type, { dataTransfer: data, bubbles: true })
        : new ClipboardEvent(type!, { clipboardData: data, bubbles: true }),
    );
  };
  await page.evaluate(fire, [type, book(1, "Owls").toString()]);
  await textOf("h3").toBe("Owls");
});

test("pages by keyboard", async () => {
  const records = Array.from({ length: 250 }, (_, at) => book(at + 1, `Volume ${at + 1}`));
  await choose("many.mrc", encode(records, "iso2709"));
  await textOf("h3").toBe("Volume 1");
  await page.keyboard.press("ArrowRight");
  await textOf("#announcer").toMatch(/^Record 2 of 250: Volume 2\./);

  for (const key of ["Tab", "Enter", "Enter"]) await page.keyboard.press(key);
  await textOf("h3").toBe("Volume 1");
  await textOf(":focus").toBe("Previous");
  for (const key of ["Tab", "2", "0", "0", "Enter"]) await page.keyboard.press(key);
  await textOf("h3").toBe("Volume 200");
  for (const key of ["Tab", "Space"]) await page.keyboard.press(key);
  await textOf("h3").toBe("Volume 201");
});

test("puts each finding beside its field", async () => {
  const subject = (ind1: string) => ({ 650: { ind1, ind2: "0", subfields: [{ a: "Owls" }] } });
  const record = book(2, "Owls").toJSON();
  record.fields.push(subject(" "), subject("10"), subject("9"));
  await choose("faults.json", JSON.stringify([book(1, "Bats"), record]));
  await press("Next finding");
  await textOf("tbody tr:nth-child(5)").toContain("/fields/3/650/ind1");
  await textOf("tbody tr:nth-child(6)").toMatch(/indicator/);
  expect(await page.locator("tbody tr:nth-child(4) li").count()).toBe(0);

  await page.getByLabel("Check MARC 21 rules").uncheck();
  await textOf("tbody tr:nth-child(6)").not.toMatch(/indicator/);
  await textOf("h3").toBe("Owls");
});

test("shows what is skipped or lost, and saves such a download only when asked again", async () => {
  const [bell, last] = [book(1, "Ring\x07"), book(3, "Last")];
  const lines = [bell, { leader: bell.leader, fields: 2 }, last].map((one) => JSON.stringify(one));
  await choose("damaged.jsonl", `${lines.join("\n")}\n{"leader": "000`);
  await fact("Skipped").not.toBe("0");
  await press("Next skipped");
  await textOf("#record").toMatch(/Skipped[^]*"fields":2/);

  let downloads = 0;
  page.on("download", () => downloads++);
  await press("Download");
  await textOf("#outcome").toBe(
    "2 records written; 2 records or stretches left out; 1 loss on writing.",
  );
  await textOf("#losses").toMatch(/record 2,[^]*field 245/);
  await textOf(":focus").toBe("Save damaged.xml anyway");
  const { bytes } = await saved(() => page.keyboard.press("Enter"));
  expect(decode(bytes).map((record) => record.value("001"))).toEqual(["b1", "b3"]);
  expect(downloads).toBe(1);
  const report = await saved(() => page.getByText("Save this list").click());
  expect(report.bytes.toString().trimEnd().split("\n")).toHaveLength(3);
});

test("says so when the input is not MARC", async () => {
  await choose("paper.pdf", "%PDF-1.7");
  await textOf("#notices").toContain("it looks like a PDF document");
  expect(await page.locator("#download").isVisible()).toBe(false);
});

test("serves the page and its worker under a strict policy, and nothing else", async () => {
  for (const path of ["", "worker.js"]) {
    const policy = (await fetch(url + path)).headers.get("content-security-policy");
    // The worker may compile WebAssembly, which allows no eval of JavaScript.
    const rest = path === "" ? policy : policy.replace(" 'wasm-unsafe-eval'", "");
    expect(rest).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(rest).not.toContain("unsafe");
  }
  expect((await fetch(`${url}serve.js`)).status).toBe(404);
});
