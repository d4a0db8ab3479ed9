import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import { noCircles } from "./scripts/no-circles.js";

/** The folders of src from the bottom up. Each may import from its own row and those above it here. */
const LAYERS = [
  ["model"],
  ["bytes"],
  ["charsets"],
  ["marcspec", "marc21", "rules"],
  ["steps"],
  ["crosswalks"],
  ["formats"],
  ["hub"],
  ["validation"],
  ["node"],
  ["cli"],
  ["testing"],
];

const layerRules = LAYERS.flatMap((row, level) =>
  row.map((layer) => {
    const barred = layer === "testing" ? ["node", "cli"] : LAYERS.slice(level + 1).flat();
    const patterns = [
      {
        regex: `^(\\.\\./)+(${barred.join("|")})/`,
        message: `src/${layer} may not use that folder.`,
      },
    ];
    if (layer !== "node" && layer !== "cli")
      patterns.push({ regex: "^node:", message: "Only src/node and src/cli may depend on Node." });
    return {
      files: [`src/${layer}/**`],
      // An entry point only gathers exports.
      ignores: ["src/marc21/index.ts"],
      rules: { "no-restricted-imports": ["error", { patterns }] },
    };
  }),
);

export default defineConfig(
  { ignores: ["**/dist/", "**/*.generated.*"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      // MARC's delimiters are control characters.
      "no-control-regex": "off",
      "no-undef": "off",
    },
  },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ["src/**/*.ts", "page/**/*.ts"],
    plugins: { local: { rules: { "no-circles": noCircles } } },
    rules: { "local/no-circles": "error" },
  },
  layerRules,
);
