/** The library's entry points, by their names in dist/. package.json exports each. */
export const ENTRIES = {
  index: "src/index.ts",
  core: "src/core.ts",
  node: "src/node/index.ts",
  marc21: "src/marc21/index.ts",
  edit: "src/steps/edit/index.ts",
  testing: "src/testing/index.ts",
};
