import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compileEdit } from "marchub/edit";
import { expect, test } from "vitest";
import { parseColumns } from "../../src/marcspec/columns.js";
import { root } from "../support/files.js";

const textOf = (path) => readFileSync(join(root, path), "utf8");

test("the page's help has a sound example of every step in the manual", () => {
  const help = textOf("page/steps-help.html");
  const examples = [...help.matchAll(/<kbd>(.*?)<\/kbd/gs)].map(([, text]) =>
    text.replace("&lt;", "<"),
  );
  for (const example of examples) compileEdit(example, { tables: { "branches.csv": "a,b" } });
  const [table] = /## Steps\n[^]*?\n\nOnly/.exec(textOf("docs/reference/editing.md"));
  const verbs = [...table.matchAll(/^\| `(\w+)/gm)].map(([, verb]) => verb);
  expect(verbs.length).toBeGreaterThan(10);
  expect(verbs.filter((verb) => !new RegExp(`<(kbd|code)>${verb}\\b`).test(help))).toEqual([]);
});

test("each column that the page offers is a sound one", () => {
  const [list] = /id="column-examples"[^]*?<\/select>/.exec(textOf("page/index.html"));
  const offered = [...list.matchAll(/value="(.*?)"/g)].map(([, column]) => column);
  expect(parseColumns(offered.join())).toHaveLength(12);
});
