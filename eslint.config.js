import { readdirSync } from "node:fs";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import { noCircles } from "./scripts/no-circles.js";

/** The folders of src from the bottom up. Each may import from those before it. */
const LAYERS = `model kernels charsets marcspec marc21 rules tables steps crosswalks formats hub
  validation testing remote pipeline node entries cli`.split(/\s+/);

/** What a folder may not import, though it comes before. */
const ALSO_BARRED = {
  tables: ["kernels", "marcspec", "marc21", "rules"],
  remote: ["testing"],
  pipeline: ["testing"],
  node: ["testing"],
  cli: ["testing"],
};

/** The files of src/kernels that other code may import, and which of their names, if not all. */
const KERNEL_API = {
  "context|line-syntax|recode|utf16|xml-unescape|\\w+-scanner|\\w+-writer": undefined,
  marc8: ["MARK", "SPECIAL"],
  run: ["RecordRun", "RunFrame", "RunWriter"],
  template: ["Template", "TAG", "IND1", "IND2", "CODE", "CODE_BEFORE", "LABEL", "NUMBER", "LEADER"],
};
const message = "Only src/kernels knows an address or a kernel's flag. Use a scanner or a writer.";
const sealedKernels = [
  { regex: `/kernels/(?!(${Object.keys(KERNEL_API).join("|")})\\.js$)`, message },
  ...Object.entries(KERNEL_API)
    .filter(([, names]) => names)
    .map(([file, names]) => ({
      regex: `/kernels/${file}\\.js$`,
      allowImportNames: names,
      message,
    })),
];
const sealedPackedForm = {
  regex: "(^|/)packed/(?!index\\.js$)",
  message: "Read the packed form through the cursor of model/packed/index.js.",
};

/** A callback may call marchub again, and would then write into the same buffer. */
const sharedBuffers = [
  "Program > VariableDeclaration",
  "Program > ExportNamedDeclaration > VariableDeclaration",
].flatMap((declaration) =>
  [
    "NewExpression[callee.name=/^(Packer|ByteWriter)$/]",
    "Identifier > TSTypeAnnotation TSTypeReference[typeName.name=/^(Packer|ByteWriter)$/]",
  ].map((buffer) => ({
    selector: `${declaration} > VariableDeclarator > ${buffer}`,
    message:
      "A packer or a ByteWriter has one owner. Make one for each decoder, or call withPacker.",
  })),
);

const sealed = [...sealedKernels, sealedPackedForm];
const noNode = { regex: "^node:", message: "Only src/node and src/cli may depend on Node." };
const restricting = (files, patterns) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

function patternsOf(layer) {
  const barred = [...LAYERS.slice(LAYERS.indexOf(layer) + 1), ...(ALSO_BARRED[layer] ?? [])];
  return [
    {
      regex: `^(\\.\\./)+(${barred.join("|")})/`,
      message: `src/${layer} may not use that folder.`,
    },
    ...(layer === "node" || layer === "cli" ? [] : [noNode]),
    ...(layer === "kernels" ? [] : sealed),
  ];
}

const FORMAT_FOLDERS = readdirSync(new URL("src/formats", import.meta.url)).filter(
  (name) => !name.endsWith(".ts") && name !== "shared",
);

const layerRules = [
  ...LAYERS.map((layer) => restricting([`src/${layer}/**`], patternsOf(layer))),
  restricting(
    ["src/formats/*/**"],
    [
      ...patternsOf("formats"),
      {
        regex: `^(\\.\\./)+(${FORMAT_FOLDERS.join("|")})/`,
        message: "A format may not use another's folder. Move what both need to formats/shared.",
      },
    ],
  ),
  restricting(
    ["page/**"],
    [
      ...sealed,
      noNode,
      { regex: "/src/(node|cli|testing)/", message: "The page runs in a browser." },
    ],
  ),
];

export default defineConfig(
  { ignores: ["**/dist/", "api/", "**/*.generated.*"] },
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
  {
    files: ["src/**/*.ts", "page/**/*.ts"],
    rules: { "no-restricted-syntax": ["error", ...sharedBuffers] },
  },
  layerRules,
  {
    // In AssemblyScript a cast picks the instruction, though to TypeScript all numbers are alike.
    files: ["src/kernels/assembly/**"],
    rules: { "@typescript-eslint/no-unnecessary-type-assertion": "off" },
  },
  {
    // withPacker keeps the packers that nobody is using.
    files: ["src/model/packed/packer.ts"],
    rules: { "no-restricted-syntax": "off" },
  },
);
