import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { compileSpec, splitSpecs } from "../../src/marcspec/index.js";
import { MarcError } from "../../src/model/diagnostic.js";

interface Case {
  data: string;
  valid: boolean;
}

const suite = new URL("../../../shared/reference/marcspec-tests/", import.meta.url);

function cases(name: RegExp): Case[] {
  return readdirSync(suite, { recursive: true, encoding: "utf8" })
    .filter((path) => name.test(path))
    .flatMap((path) => JSON.parse(readFileSync(new URL(path, suite), "utf8")).tests);
}

function isAccepted(spec: string): boolean {
  try {
    compileSpec(spec);
    return true;
  } catch (error) {
    if (error instanceof MarcError && error.code === "BAD_SPEC") return false;
    throw error;
  }
}

it("accepts or refuses every whole spec as marked", () => {
  const all = cases(/wildCombination_/);
  expect(all).toHaveLength(2840);
  expect(all.filter(({ data, valid }) => isAccepted(data) !== valid)).toEqual([]);
});

it.each([
  ["FieldTag", "", ""],
  ["ComparisonString", "245{$a=\\", "}"],
])("accepts or refuses every %s as marked", (kind, before, after) => {
  const all = cases(new RegExp(`/(in)?valid${kind}`));
  expect(all.length).toBeGreaterThan(10);
  expect(all.filter(({ data, valid }) => isAccepted(before + data + after) !== valid)).toEqual([]);
});

it("splits a list of all the valid specs", () => {
  const specs = cases(/wildCombination_valid/).map(({ data }) => data);
  expect(splitSpecs(specs.join(","))).toEqual(specs);
});
