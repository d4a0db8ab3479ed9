import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { root, scratchFolder } from "./files.js";

/** The code of each fenced block in that language. */
export const blocksIn = (markdown, language) =>
  [...markdown.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(
    ([, code]) => code,
  );

/** The arguments of an example in a command's help, without their quotes. */
export const argsOf = (example) =>
  example
    .match(/'[^']*'|\S+/g)
    .slice(1)
    .map((arg) => arg.replaceAll("'", ""));

/** The path and the text of each file in src that is not generated. */
export const sourceFiles = () =>
  readdirSync(join(root, "src"), { recursive: true })
    .filter((name) => /(?<!generated)\.ts$/.test(name))
    .map((name) => [
      `src/${name.replaceAll("\\", "/")}`,
      readFileSync(join(root, "src", name), "utf8"),
    ]);

/** Each `@example` in src, as its place and its `ts` blocks. */
export const hoverExamples = () =>
  sourceFiles().flatMap(([path, text]) =>
    [...text.matchAll(/@example\b.*?(?=^ *\* @|\*\/)/gms)].map(({ 0: tag, index }) => [
      `${path}:${text.slice(0, index).split("\n").length}`,
      blocksIn(tag.replace(/^ *\* ?/gm, ""), "ts"),
    ]),
  );

/** Runs an example in a folder that holds the fixtures. `expression; // => literal` is asserted. */
export async function runExample(code) {
  const folder = scratchFolder();
  cpSync(join(root, "fixtures"), join(folder, "fixtures"), { recursive: true });
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");
  const asserted = code.replace(/^(\s*)(.+); \/\/ => (.+)$/gm, "$1shows($2).toEqual($3);");
  expect(asserted).not.toContain("// =>");
  writeFileSync(
    join(folder, "example.ts"),
    `import { expect as shows } from "vitest";\n${asserted}`,
  );
  process.chdir(folder);
  try {
    await import(pathToFileURL(join(folder, "example.ts")).href);
  } finally {
    process.chdir(root);
  }
}
