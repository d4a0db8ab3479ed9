// Reads one of the Library of Congress's MARC 21 field lists into Avram definitions. The lists are
// typed by hand, so a line is known by its shape and by what came before it, and indentation only
// tells a position from a code. A line that is not understood is an error.

const STATUS = /\[(OBSOLETE|DELETED|REDEFINED| +)\]/;
const HEADING = /^(--.*--|Indicators?|Subfield [Cc]odes?|Character [Pp]ositions)$/;

/** Definitions by tag. Positions by type of material stand under `types`. */
export function readFieldList(text) {
  const fields = {};
  /** What the next lines belong to. */
  let [field, holder, indicator, subfield, position] = [];
  let positionIndent = 0;
  const open = (definition) => {
    [field, holder, indicator, subfield, position] = [definition, definition];
  };

  for (const { indent, line, number } of logicalLines(text)) {
    let match;
    if (HEADING.test(line)) continue;
    if (line === "LEADER") open((fields.LDR = { label: "Leader" }));
    // What stands under these belongs to no field.
    else if (/^(DIRECTORY|[A-Z ]+--GENERAL INFORMATION)$/.test(line)) open({});
    else if ((match = /^00[678]--(.+)/.exec(line))) {
      [holder, position] = [((field.types ??= {})[match[1]] = {})];
    } else if (indent < 3 && (match = /^(\d{3}) +(?:- )?(.+)/.exec(line))) {
      open(add(fields, match[1], entry(match[2])));
    } else if ((match = /^(First|Second) - (.+)/.exec(line))) {
      const key = match[1] === "First" ? "indicator1" : "indicator2";
      const { label, deprecated } = entry(match[2]);
      field[key] ??= { codes: {} };
      if (!deprecated || !field[key].label) field[key].label = label;
      indicator = { codes: field[key].codes, deprecated };
    } else if ((match = /^\$(\w-\$?\w(?:, \w-\w)?) (?:- )?(.+)/.exec(line))) {
      indicator = undefined;
      // Without (R) the range only heads the subfields that follow, or speaks of an 880.
      if (!entry(match[2]).repeatable) continue;
      for (const code of expand(match[1]))
        field.subfields[code] = { ...entry(match[2]), ...field.subfields[code], repeatable: true };
    } else if ((match = /^\$(\w) (?:- )?(.+)/.exec(line))) {
      subfield = add((field.subfields ??= {}), match[1], entry(match[2]));
      [holder, indicator, position] = [subfield];
    } else if (line === "Instrument or Voices Codes") {
      [holder, position] = [(field.instruments = {})];
    } else if ((match = /^(\S+?)(?: +- ?| {2}|- (?=N)|(?<=^\d[\d-]+) )(.*)/.exec(line))) {
      const [key, definition] = [match[1], entry(match[2])];
      const isInside = position && indent > positionIndent;
      if (indicator) {
        if (indicator.deprecated) definition.deprecated = true;
        for (const code of expand(key)) add(indicator.codes, blanked(code), { ...definition });
      } else if (isPosition(key, isInside, subfield)) {
        position = definition;
        positionIndent = indent;
        (holder.positionList ??= []).push(Object.assign(position, { key: key.replace("/", "") }));
      } else add(((position ?? holder).codes ??= {}), blanked(key), definition);
    } else throw new Error(`line ${number} is not understood: ${line}`);
  }
  return fields;
}

/** In a control field a position has two digits; in a subfield it may have one, as a code does. */
function isPosition(key, isInside, subfield) {
  return subfield ? !isInside && /^\/?\d+(-\d+)?$/.test(key) : /^\d\d(-\d\d)?$/.test(key);
}

/** The lines that are not empty, with those that wrap joined. */
function logicalLines(text) {
  const lines = [];
  for (const [at, raw] of text.split(/\r?\n/).entries()) {
    const line = raw.trim();
    if (/^[a-z]+( [a-z]|$)/.test(line)) lines.at(-1).line += ` ${line}`;
    else if (line !== "") lines.push({ indent: raw.search(/\S/), line, number: at + 1 });
  }
  return lines;
}

function entry(text) {
  const repeats = /\((N?R)(\)|$)/.exec(text)?.[1];
  const label = text
    .replace(/\[[A-Z ][^\]]*\]|\(N?R(\)|$)|\((?:(?:BK|AM|CF|MP|MU|VM|SE|MX|CR),? ?)+\)/g, "")
    .replace(/\s+/g, " ")
    .replace(/^ |[ -]+$/g, "");
  return {
    label,
    ...(repeats && { repeatable: repeats === "R" }),
    ...(STATUS.test(text) && { deprecated: true }),
  };
}

/** Of two entries for one key, the current one holds. Returns the entry, kept or not. */
function add(entries, key, definition) {
  const earlier = entries[key];
  if (!earlier || (earlier.deprecated && !definition.deprecated)) entries[key] = definition;
  else if (!earlier.deprecated && definition.repeatable && !definition.deprecated)
    earlier.repeatable = true;
  return definition;
}

function blanked(code) {
  return code.replaceAll("#", " ");
}

/** The characters of a range such as `0-9`, or the one character. */
export function expand(range) {
  const [low, high] = [range.charCodeAt(0), range.charCodeAt(range.length - 1)];
  if (!/^(.|\w-\$?\w)$/.test(range)) throw new Error(`${range} is no code or range`);
  return Array.from({ length: high - low + 1 }, (_, at) => String.fromCharCode(low + at));
}
