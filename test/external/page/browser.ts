// Drives Debian's Chromium and Firefox as a user does. puppeteer-core speaks WebDriver BiDi to a stock Firefox.
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import puppeteer from "puppeteer-core";
import { expect } from "vitest";
import { scratchFolder } from "../../support/files.js";

const SOON = { timeout: 30_000, interval: 25 };

function onPath(program: string): string {
  const paths = process.env.PATH!.split(delimiter).map((folder) => join(folder, program));
  const found = paths.find((path) => existsSync(path));
  if (!found) throw new Error(`${program} is not on PATH; install Debian's package`);
  return found;
}

function settingsFor(program: string, downloads: string) {
  if (program === "chromium") {
    const quiet = ["quic", "component-update", "gpu"].map((name) => `--disable-${name}`);
    // Chromium's sandbox does not start for root, as in a container.
    const args = process.getuid?.() === 0 ? [...quiet, "--no-sandbox"] : quiet;
    return { args, downloadBehavior: { policy: "allow", downloadPath: downloads } };
  }
  const extraPrefsFirefox = {
    "browser.download.folderList": 2,
    "browser.download.dir": downloads,
    "browser.download.alwaysOpenPanel": false,
    "dom.disable_beforeunload": false,
    "browser.download.viewableInternally.enabledTypes": "",
  };
  return { browser: "firefox", extraPrefsFirefox };
}

/** A browser with one tab. */
export async function launch(program: "chromium" | "firefox-esr") {
  const downloads = scratchFolder();
  const browser = await puppeteer.launch({
    executablePath: onPath(program),
    defaultViewport: { width: 1280, height: 900 },
    timeout: 120_000,
    ...settingsFor(program, downloads),
  });
  const page = await browser.newPage();
  const complaints: string[] = [];
  /** The browser's own questions, each of which is answered with yes. */
  const prompts: string[] = [];
  page.on("dialog", (dialog) => (prompts.push(dialog.type()), dialog.accept()));
  page.on("console", (entry) => entry.type() === "error" && complaints.push(entry.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  await page.evaluateOnNewDocument(() =>
    addEventListener("securitypolicyviolation", (event) => console.error(event.violatedDirective)),
  );

  /** What is shown in each element that the selector picks, a line apart. */
  const read = (selector: string) =>
    page.evaluate(
      (selector) =>
        [...document.querySelectorAll(selector)]
          .filter((found) => found.checkVisibility())
          .map((found) => found.innerText.replace(/\s+/g, " ").trim())
          .join("\n"),
      selector,
    );
  const text = (selector: string) => expect.poll(() => read(selector), SOON);

  return {
    page,
    complaints,
    prompts,
    read,
    text,
    close: () => browser.close(),
    downloaded: () => readdirSync(downloads),

    async choose(files: Record<string, string | Uint8Array>) {
      const folder = scratchFolder(files);
      const paths = Object.keys(files).map((name) => join(folder, name));
      await (await page.$("#file")).uploadFile(...paths);
      await text("#announcer").toMatch(/^Read \d/);
      await text("h3").not.toBe("");
    },

    /** As a paste would, in place of what is there. */
    fill: (selector: string, value: string) =>
      page.evaluate(
        (selector, value) => {
          const box = Object.assign(document.querySelector(selector), { value });
          box.focus();
          box.dispatchEvent(new Event("input"));
        },
        selector,
        value,
      ),

    /** Picks an option by what it says. */
    async pick(selector: string, label: string) {
      const valueOf = (selector, label) =>
        [...document.querySelector(selector).options].find(({ text }) => text === label).value;
      await page.select(selector, await page.evaluate(valueOf, selector, label));
    },

    /** A key may have others held with it: `Control+z`. */
    async keys(...keys: string[]) {
      for (const chord of keys) {
        const [key, ...held] = chord.split("+").reverse();
        for (const each of held) await page.keyboard.down(each);
        await page.keyboard.press(key === "Space" ? " " : key);
        for (const each of held) await page.keyboard.up(each);
      }
    },

    type: (text: string) => page.keyboard.type(text),

    /** Tabs on, or back, until the focus is visibly on what the selector picks. */
    async tabTo(selector: string, isBack = false) {
      if (isBack) await page.keyboard.down("Shift");
      for (let left = 80; left > 0 && !(await page.$(`${selector}:focus`)); left--)
        await page.keyboard.press("Tab");
      if (isBack) await page.keyboard.up("Shift");
      expect(await page.$(`${selector}:focus-visible`), selector).not.toBeNull();
    },

    async open(address: string) {
      await page.goto(address);
      // The steps of the test before would outlast this.
      if (await page.evaluate(() => sessionStorage.length > 0 && (sessionStorage.clear(), true)))
        await page.reload();
      await page.waitForSelector("#formats option");
    },

    /** Takes a finished download away. */
    async saved(name: string): Promise<Buffer> {
      const path = join(downloads, name);
      await expect.poll(() => readdirSync(downloads), SOON).toEqual([name]);
      await expect.poll(() => statSync(path).size, SOON).toBeGreaterThan(0);
      const bytes = readFileSync(path);
      rmSync(path);
      return bytes;
    },
  };
}
