/**
 * What the records before say about one that reads well in two charsets. Latin-1 with few accents is
 * often sound MARC-8 too, so a Latin-1 file would be misread in silence between its guessed records.
 * But dumps also mix charsets, so one guess only casts doubt on a label, and it takes several to overrule it.
 */
import type { Charset } from "../charset.js";
import { codePage } from "../code-pages.js";
import { iso5426 } from "../iso5426.js";
import { marc8 } from "../marc8/decode.js";
import { utf8 } from "../utf8.js";
import { readAs } from "./bibliographic.js";
import { scoreWestern } from "./western.js";

/** How many records were guessed to be in one code page, since the last that plainly was not. Plain data. */
export interface Streak {
  readonly page: string;
  readonly length: number;
}

interface Outcome {
  readonly streak: Streak | undefined;
  /** The streak's code page, if the record may be in it too. */
  readonly rival?: Charset;
  readonly rivalWins?: boolean;
}

const CONVINCING = 3;

/** `chosen` is what the record's own bytes speak for. */
export function followStreak(
  streak: Streak | undefined,
  chosen: Charset,
  bytes: Uint8Array,
): Outcome {
  if (chosen === utf8) return { streak };
  if (chosen !== marc8 && chosen !== iso5426) {
    const length = streak?.page === chosen.name ? Math.min(streak.length + 1, CONVINCING) : 1;
    return { streak: { page: chosen.name, length } };
  }
  if (!streak || !bytes.some((byte) => byte > 0x7f)) return { streak };
  const { score, oddities } = readAs(chosen, bytes, 0, bytes.length);
  const isDoubtful =
    streak.page === "windows-1252" ? readsAsWestern(bytes, score, oddities) : oddities > 0;
  if (!isDoubtful) return { streak: undefined };
  return {
    streak,
    rival: codePage(streak.page),
    rivalWins: oddities > 0 || streak.length === CONVINCING,
  };
}

/** Whether bytes with this `Reading` read about as well in windows-1252. */
function readsAsWestern(bytes: Uint8Array, score: number, oddities: number): boolean {
  const western = scoreWestern(bytes, 0, bytes.length);
  if (western > 0) return 3 * western >= 2 * score;
  // Nothing speaks for the code page, so the other reading has to be odd, or one rare letter.
  return western === 0 && (score === 1 || (score <= 0 && oddities > 0));
}
