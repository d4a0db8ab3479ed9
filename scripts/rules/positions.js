// Turns the positions that a list sets out into Avram's.
import { expand } from "./field-list.js";

export const FILL = { label: "No attempt to code" };

/** Keys positions by their range, and works the obsolete ones into those that took their place. */
export function withPositions({ positionList, ...definition }) {
  if (!positionList) return definition;
  const spans = positionList.map(({ key, ...position }) => {
    const [start, last = start] = key.split("-").map(Number);
    return { start, last, position };
  });
  const [former, current] = [true, undefined].map((state) =>
    spans.filter(({ position }) => position.deprecated === state),
  );
  const overlap = (a, b) => a.start <= b.last && b.start <= a.last;
  for (const span of former) {
    if (!current.some((other) => overlap(span, other)))
      current.push({ ...span, position: { label: "Undefined" } });
  }
  definition.positions = {};
  for (const span of current.sort((a, b) => a.start - b.start)) {
    const { start, last, position } = span;
    const key = [...new Set([start, last])].map((at) => String(at).padStart(2, "0")).join("-");
    const isUndefined = position.label.startsWith("Undefined");
    if (isUndefined)
      Object.assign(position, {
        label: "Undefined",
        _isUndefined: true,
        codes: { " ": {}, "|": FILL },
      });
    for (const other of former.filter((other) => position.codes && overlap(span, other))) {
      for (const [code, { label }] of Object.entries(other.position.codes ?? {}))
        position.codes[code] ??= { label: `${other.position.label}: ${label}`, deprecated: true };
    }
    definition.positions[key] = shaped(position, last - start + 1);
  }
  return definition;
}

/** Tells codes that fill a position from those of which it is a sequence, and finds its code list. */
function shaped({ codes, ...position }, width) {
  if (position.label === "Language")
    return { ...position, _list: "marc-languages", codes: { "   ": {}, "|||": FILL } };
  if (position.label.startsWith("Place of publication"))
    return { ...position, _list: "marc-countries", codes: { "|||": FILL } };
  if (!codes) return position;
  if (codes["[yymm]"]) {
    const pattern = "^(\\d\\d(0\\d|1[0-2])|u{4}| {4}|\\|{4})$";
    return { ...position, pattern, _allowed: "a date as yymm, uuuu or blanks" };
  }
  // In holdings 008/13-15 the parts follow, each of which may then be blank.
  if (Object.keys(codes).join() === "   ") return position;
  const entries = Object.entries(codes).flatMap(([code, meaning]) =>
    /^\d-\d$/.test(code) ? expand(code).map((digit) => [digit, meaning]) : [[code, meaning]],
  );
  if (/^(Policy Type|Number of units)$/.test(position.label))
    entries.push([" ", { label: "No specific retention policy" }]);
  if (width > 1 && entries.every(([code]) => code.length === 1))
    return { ...position, flags: Object.fromEntries(entries) };
  const filled = entries.map(([code, meaning]) => [
    code === "|" ? "|".repeat(width) : code,
    meaning,
  ]);
  return { ...position, codes: Object.fromEntries(filled) };
}

/** Only the bibliographic and authority lists spell out the fill character, which any format may use. */
export function allowFill({ positions = {} }, tag) {
  for (const [key, position] of Object.entries(positions)) {
    const width = lengthOf({ positions: { [key]: position } }) - parseInt(key);
    if (position.codes && !position._isUndefined && tag + key !== "00700")
      position.codes["|".repeat(width)] ??= FILL;
  }
}

export function lengthOf({ positions }) {
  return 1 + Math.max(...Object.keys(positions).map((key) => Number(key.split("-").at(-1))));
}

export function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, each]) => [key, change(each, key)]));
}
