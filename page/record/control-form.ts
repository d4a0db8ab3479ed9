/** The controls for the leader or a control field: its whole value, and its positions by name. */
import { isLeader, LEADER_LENGTH } from "../../src/model/leader.js";
import { element } from "../dom.js";
import type { NamedPart } from "../messages.js";
import {
  codeList,
  fitHeight,
  type FormContent,
  setBox,
  setCode,
  shortBox,
  valueBox,
} from "./boxes.js";

/** The leader's positions that a writer works out: lengths, counts and the charset. */
const COMPUTED = /^(00|09|10|11|12|2\d)/;

const COMPUTED_NOTE =
  "In binary MARC the lengths, and the charset in 09, are set as the record is written.";

export function controlForm(
  value: string,
  isLeaderForm: boolean,
  onChange: (value: string, box?: HTMLElement) => void,
): FormContent {
  const grid = element("div", "positions");
  /** Each makes one control show the current value. */
  let updaters: (() => void)[] = [];
  let layout = "";

  const change = (changed: string, box?: HTMLElement) => {
    if (isLeaderForm && !isLeader(changed)) return leaderFault(changed);
    onChange((value = changed), box);
    setBox(whole, value);
    for (const update of updaters) update();
  };
  const whole = valueBox(isLeaderForm ? "Leader" : "Value", value, true, change);

  // A field that ends before some positions is filled up with blanks.
  const textAt = (start: number, width: number) => value.slice(start, start + width).padEnd(width);
  const put = (start: number, text: string, box?: HTMLElement) => {
    const fault = change(
      value.slice(0, start).padEnd(start) + text + value.slice(start + text.length),
      box,
    );
    fitHeight(whole);
    return fault;
  };

  const controlsOf = ({ at, label, name, value: { length: width }, codes = [] }: NamedPart) => {
    const unit = Math.min(...codes.map(([code]) => code.length));
    if (codes.length === 0 || width % unit !== 0) {
      const box = shortBox(`${label} ${name}`, textAt(at, width), width, (text, source) =>
        text.length > width || /[^ -~]/.test(text)
          ? `${label} takes ${width} plain characters.`
          : put(at, text.padEnd(width), source),
      );
      updaters.push(() => setBox(box, textAt(at, width)));
      return [box];
    }
    const offered = codes.filter(([code]) => code.length === unit);
    return Array.from({ length: width / unit }, (_, number) => {
      const start = at + number * unit;
      const which = unit < width ? `, code ${number + 1}` : "";
      const list = codeList(`${label} ${name}${which}`, offered, (code) => put(start, code));
      updaters.push(() => setCode(list, textAt(start, unit)));
      return list;
    });
  };

  return {
    heading: [],
    body: [whole, ...(isLeaderForm ? [element("p", "soft", COMPUTED_NOTE)] : []), grid],
    update(all) {
      const parts = all.filter(({ label }) => !isLeaderForm || !COMPUTED.test(label));
      const current = parts.map(({ label, name }) => label + name).join();
      if (current === layout) return;
      // Another type of material has other positions. The control that chose it keeps the focus.
      const controls = () => [...grid.querySelectorAll<HTMLElement>("select, input")];
      const focused = controls().indexOf(document.activeElement as HTMLElement);
      [layout, updaters] = [current, []];
      grid.replaceChildren(
        ...parts.flatMap((part) => [
          element("span", "soft", element("span", "label", part.label), " ", part.name),
          element("span", "controls", ...controlsOf(part)),
        ]),
      );
      for (const update of updaters) update();
      controls()[focused]?.focus();
    },
  };
}

function leaderFault({ length }: string): string {
  return length === LEADER_LENGTH
    ? "A leader holds only plain letters, digits, signs and blanks."
    : `A leader has ${LEADER_LENGTH} characters, and this has ${length}.`;
}
