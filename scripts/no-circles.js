// An ESLint rule against import circles. eslint-plugin-import-x has one, but it passes over
// `import type`, and a circle of types ties two modules together just as well.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import ts from "typescript";

const imports = new Map();

function targetOf(file, specifier) {
  const path = resolve(dirname(file), specifier).replace(/\.js$/, ".ts");
  return specifier.startsWith(".") && existsSync(path) ? path : undefined;
}

function importsOf(file) {
  if (!imports.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, "utf8"));
    imports.set(
      file,
      importedFiles.flatMap(({ fileName }) => targetOf(file, fileName) ?? []),
    );
  }
  return imports.get(file);
}

function pathBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = pathBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export const noCircles = {
  create(context) {
    const check = ({ source }) => {
      const target = typeof source?.value === "string" && targetOf(context.filename, source.value);
      const circle = target && pathBetween(target, context.filename);
      if (!circle) return;
      const message = `This import closes a circle: ${circle.map((path) => basename(path)).join(" → ")}.`;
      context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
