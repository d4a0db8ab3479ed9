import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** What each folder of src may import, as docs/architecture.md draws it. */
const base = ["model", "charsets", "marc21", "marcspec"];
const layers = {
  model: [],
  charsets: ["model"],
  marc21: ["model"],
  marcspec: ["model"],
  formats: base,
  hub: [...base, "formats"],
  validation: [...base, "formats", "hub"],
  testing: [...base, "formats", "hub", "validation"],
};
const folders = [...Object.keys(layers), "node", "cli"];

const layerRules = Object.entries(layers).map(([layer, allowed]) => {
  const barred = folders.filter((folder) => folder !== layer && !allowed.includes(folder));
  const patterns = [
    { regex: `^(\\.\\./)+(${barred.join("|")})/`, message: `src/${layer} sits below that folder.` },
    { regex: "^node:", message: "Only src/node and src/cli may depend on Node." },
  ];
  return {
    files: [`src/${layer}/**`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
});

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
  layerRules,
);
