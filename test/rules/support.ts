import { lint } from "marchub/marc21";
import { MarcRecord } from "../../src/model/record.js";
import { field } from "../marc21/support.js";

export const LEADERS = {
  book: "00000nam a2200000 i 4500",
  authority: "00000nz  a2200000n  4500",
  holdings: "00000ny  a22000003n 4500",
  classification: "00000nw  a2200000n  4500",
  community: "00000nqo a2200000   4500",
  unimarc: "00000nam0 2200000   450 ",
};

export const put = (text: string, at: number, part: string) =>
  text.slice(0, at) + part + text.slice(at + part.length);

export const under = (leader: string, ...lines: string[]) =>
  MarcRecord.from({ leader, fields: lines.map(field) });

/** A bibliographic record, with a title unless the lines have one. */
export const book = (...lines: string[]) =>
  under(
    LEADERS.book,
    ...lines,
    ...(lines.some((line) => /^245/.test(line)) ? [] : ["245 00$aOwls"]),
  );

export const codes = (record, rules?, options?) =>
  lint(record, rules, options)
    .map(({ code }) => code)
    .join(" ");

export const CODED = "20260105d2026    m  y0frey50      ba";

/** A sound UNIMARC record, in which each line takes the place of the one with its tag. */
export function unimarc(...lines: string[]) {
  const sound = ["001 u1", `100   $a${CODED}`, "101 0 $afre", "200 1 $aHiboux", "801  0$aFR$bX"];
  const kept = sound.filter((line) => !lines.some((other) => other.startsWith(line.slice(0, 3))));
  return under(LEADERS.unimarc, ...kept, ...lines);
}
