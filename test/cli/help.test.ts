import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND_GROUPS } from "../../src/cli/commands/index.js";
import { marchub, root } from "../support/files.js";

const SHARED = ["Common options", "Reading", "Writing", "Bad data", "Large input", "URLs"];

/** Each heading of a help text, with the first word of each item under it. */
function sections(...args) {
  const blocks = marchub([...args, "--help"]).out.matchAll(/^(\w.*):\n((?: .*\n)+)/gm);
  const items = (text) => text.match(/(?<=^ {2}(-\w, )?)(--[\w-]+|\w+)/gm);
  return Object.fromEntries([...blocks].map(([, heading, text]) => [heading, items(text)]));
}

test("a command's own flags come first, and then the common ones", () => {
  const help = sections("select");
  expect(Object.keys(help).slice(1, -2)).toEqual(["Options", ...SHARED]);
  expect(help.Options).toEqual(["--each", "--count", "--join", "--no-header", "--help"]);
  expect(help["Common options"].slice(0, 3)).toEqual(["--output", "--to", "--from"]);
});

test("the commands are listed by job", () => {
  const help = sections();
  for (const { heading, commands } of COMMAND_GROUPS)
    expect(help[heading]).toEqual(commands.map(({ name }) => name));
});

test("the man page has the same groups", () => {
  const man = readFileSync(join(root, "dist/marchub.1"), "utf8");
  expect(man.match(/(?<=^\.SS )(?!marchub).*/gm)).toEqual(SHARED);
  for (const { heading } of COMMAND_GROUPS) expect(man).toContain(heading);
});
