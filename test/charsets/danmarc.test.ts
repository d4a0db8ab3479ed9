import { describe, expect, it } from "vitest";
import { danmarc, decodeText, findCharset, unescapeDanmarc } from "../../src/charsets/index.js";
import { raw } from "./support.js";

describe("danMARC2's charset", () => {
  it.each([
    ["Ugler på Ayval@0131k", "Ugler på Ayvalık"],
    ["5 @* 3, ugle@@skov, @¤", "5 * 3, ugle@skov, ¤"],
    ["@@0131 @@@0131", "@0131 @ı"],
    ["@Århus, @å", "Ꜳrhus, ꜳ"],
    ["Dvo@030Cr@0301ak", "Dvor\u030ca\u0301k"],
    ["@0301@0302e", "e\u0302\u0301"],
    ["Gda´nsk, @02C7Capek, ^w", "Gdan\u0301sk, C\u030capek, w\u0302"],
    ["x^2, a_b, l´ x", "x^2, a_b, l´ x"],
    ["@UB0Ali @UF9h @U12", "ʻAli h\u032e @U12"],
    ["@D83E@DD89 @D83E", "🦉 @D83E"],
    ["owl@skov.dk @12 @", "owl@skov.dk @12 @"],
    ["no letter@0301", "no letter\u0301"],
  ])("reads %s", (value, text) => {
    expect(unescapeDanmarc(value)).toBe(text);
    expect(decodeText(raw(value), danmarc)).toEqual({ text, lostAt: -1 });
  });

  it("keeps each code and subfield to itself", () => {
    const { text } = decodeText(raw("00\x1fåa@0301\x1f@0131\x1fbø@0131\x1fcæ\x1f"), danmarc);
    expect(text).toBe("00\x1fåa\u0301\x1f@0131\x1fbøı\x1fcæ\x1f");
  });

  it("has a name", () => expect(findCharset("danMARC2")).toBe(danmarc));
});
