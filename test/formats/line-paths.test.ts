// The line scanner and the table scanner against the plain readers, on every variant and on damage to it.
import { detectFormat } from "marchub";
import { describe, expect, test } from "vitest";
import { random, SEED } from "../support/mutate.js";
import { chunked, outcome, read } from "../support/records.js";
import { RECORDS, SHAPES, shapeOf } from "./line-shapes.js";

const ROUNDS = Number(process.env.FUZZ_RUNS ?? 150);
const SIGNS = [
  ...[
    "\n",
    "\n",
    "\r",
    "\r\n",
    "\r\r\n",
    "\n\n",
    " ",
    "  ",
    "\t",
    "\xa0",
    "\0",
    "\x1b",
    "\x1f",
    "é",
  ],
  ...[
    "$",
    "$$",
    " $",
    "$a",
    " $a ",
    "$5 ",
    "_",
    "_a",
    "*",
    "@",
    "@*",
    "@0131",
    "‡",
    "^",
    "`",
    "^`",
  ],
  ...["{", "}", "{dollar}", "{acute}", "{esc}", "{data}", "&#x41;", "\\", "#", "\n#", "\n(", "="],
  ...["\n    ", "\n       _", "\n$\n", "$$9^", "4500", "000", "001", "FMT", "LDR", "ldr", "SYS"],
  ...[",", ";", '"', '""', "'", "'=", "0", "1"],
];

function damage(text, next) {
  for (let edits = 1 + next(3); edits > 0; edits--) {
    const lines = text.split(/(?<=\n)/);
    const line = next(lines.length);
    const edge = lines.slice(0, line).join("").length;
    const at = next(2) ? next(text.length) : Math.max(0, edge + next(22) - 4);
    const put = [SIGNS[next(SIGNS.length)], SIGNS[next(SIGNS.length)], "", lines[line]][next(4)];
    text = text.slice(0, at) + put + text.slice(at + (next(2) ? 0 : next(4)));
  }
  return text;
}

const comparable = ({ records, ...rest }) => JSON.stringify({ records, ...rest }, undefined, 1);

test.each(Object.keys(SHAPES))("%s is detected and read", (name) => {
  const { format, text, codes } = shapeOf(name);
  expect(detectFormat(text)).toBe(format);
  expect(read(text)).toMatchObject({ records: RECORDS, codes: [...codes, ...codes, ...codes] });
});

describe.each([...Object.keys(SHAPES), "danMARC2", "danMARC2 with blanks"])("%s", (name) => {
  const { format, text } = shapeOf(name);

  test(
    "reads the same on both paths and in any chunks, however it is damaged",
    { timeout: 0 },
    () => {
      const next = random(SEED);
      for (let round = 0; round < ROUNDS; round++) {
        const damaged = damage(text, next);
        const bytes = Buffer.from(damaged, next(8) ? "utf8" : "latin1");
        const options = { mode: "forgiving", format, controlTags: next(8) ? undefined : "500" };
        const whole = outcome([bytes], options);
        const plain = outcome([bytes], { ...options, plain: true });
        expect(comparable(whole), JSON.stringify(damaged)).toBe(comparable(plain));
        if (whole.records.length === 0) continue;
        const pieces = outcome(chunked(bytes, 1 + next(90)), options);
        expect(comparable(pieces), JSON.stringify(damaged)).toBe(comparable(whole));
      }
    },
  );
});
