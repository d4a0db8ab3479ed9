// Reads a record of MARCXML, oai_marc or TurboMARC, with the repairs of src/formats/marcxml/parse.ts.
// Whatever returns false gives the record up to that.
import { LEADER } from "../src/bytes/kernel-memory";
import {
  DEEP,
  EXTRA_INDICATOR,
  FOREIGN,
  GROUP,
  INNER_MARKUP,
  LEADER_TEXT,
  LIMIT,
  MODE,
  NO_CODE,
  NO_FIELD,
  ODD_INDICATOR,
  ODD_NAMES,
  RAN_OUT,
  RENAMED_SUBFIELD,
  SHORT_TAG,
  SOUND_LEADER,
  STRAY_TEXT,
  UNPROVEN,
} from "../src/bytes/xml-memory";
import {
  AMPERSAND,
  BLANK,
  byteAt,
  CONTROL,
  isLeader,
  isPrintable,
  isTagKey,
  SUBFIELD_DELIMITER,
  survey,
} from "./bytes";
import {
  at,
  copyUntil,
  endField,
  finishWith,
  lines,
  put,
  putCode,
  remark,
  to,
  writeAt,
} from "./cursor";
import {
  checkPatterns,
  CONTROL_FIELD,
  DATA_FIELD,
  fits,
  IND1_AT,
  IND2_AT,
  isInName,
  isKeyByte,
  isNamed,
  isOai,
  isPlain,
  KEY_AT,
  LEADER_ELEMENT,
  learn,
  NAME_LENGTH,
  OTHER,
  plainSubfields,
  roleOfLatest,
  skipUsual,
  spells,
  SUBFIELD,
  USUAL_CONTROL,
  USUAL_DATA,
  USUAL_SUBFIELD,
} from "./marcxml-names";
import { clearTexts, tell, tellBoth, tellOfForbidden, trim, unquote } from "./marcxml-text";
import {
  attributes,
  beginXml,
  blanks,
  CODE,
  endTag,
  flag,
  forget,
  found,
  has,
  I1,
  I2,
  ID,
  IND1,
  isEmpty,
  isSame,
  isSection,
  LABEL,
  lengthOf,
  LESS_THAN,
  localName,
  name,
  nameEnd,
  SLASH,
  sourceOf,
  startTag,
  TAG,
  text,
  valueOf,
} from "./xml";

const LDR = 0x52444c;
const DEEPEST = 32;
/** The depth of a subfield. The limit on nesting is checked only below that. */
const USUAL_DEPTH = 3;

/** The record's own name. */
let root = 0;
let rootLength = 0;
/** Whether nothing has yet shown the element to be a record. */
let isUnproven = false;
let hasLeader = false;
/** How many line ends the latest start tag holds. */
let tagLines = 0;

/** Reads from the record's start tag. Returns the record's end, `RAN_OUT`, or -1 to give up. */
export function scanMarcXml(start: i32): i32 {
  beginXml(start);
  checkPatterns();
  isUnproven = (load<i32>(MODE) & UNPROVEN) != 0;
  hasLeader = false;
  clearTexts();
  if (!startTag() || roleOfLatest() != OTHER) return giveUp();
  root = name;
  rootLength = nameEnd - name;
  if (!(isEmpty || fields(root, rootLength, 1)) || isUnproven) return giveUp();
  // The survey looks at the bytes before its start.
  const before = load<i32>(start - 4);
  store<i32>(start - 4, 0);
  const flags = survey(start, at) | found;
  store<i32>(start - 4, before);
  return finishWith(flags);
}

/** The input may end in a name that is compared whole, a little way ahead. */
function giveUp(): i32 {
  return at + 32 > load<i32>(LIMIT) ? RAN_OUT : -1;
}

/** Reads a start tag inside the record. Another record's start shows that this one was never closed. */
function child(depth: i32): bool {
  const before = lines;
  if (!startTag() || depth > DEEPEST) return false;
  tagLines = lines - before;
  if (depth > USUAL_DEPTH) remark(DEEP, depth, depth);
  return nameEnd - name != rootLength || !isSame(name, root, rootLength);
}

function isEndTag(): bool {
  return byteAt(at + 1) == SLASH;
}

/** Reads the rest of the record's element, or of one that groups its fields. */
function fields(open: i32, length: i32, depth: i32): bool {
  while (true) {
    if (inline.always(blanks()) != LESS_THAN || isSection()) {
      const from = to;
      if (!text() || !strayText(from)) return false;
    }
    if (isEndTag()) return endTag(open, length);
    const start = at;
    if (inline.always(takeUsual(USUAL_DATA))) {
      put(byteAt(start + load<i32>(USUAL_DATA + IND1_AT)));
      put(byteAt(start + load<i32>(USUAL_DATA + IND2_AT)));
      if (!subfields(start + 1, load<i32>(USUAL_DATA + NAME_LENGTH), depth + 1)) return false;
      endField(keyOf(USUAL_DATA, start));
    } else if (takeUsual(USUAL_CONTROL)) {
      if (!value(start + 1, load<i32>(USUAL_CONTROL + NAME_LENGTH), depth + 1)) return false;
      endField(keyOf(USUAL_CONTROL, start) | CONTROL);
    } else if (!child(depth + 1) || !field(roleOfLatest(), depth + 1)) return false;
  }
}

function keyOf(usual: i32, start: i32): i32 {
  return load<i32>(start + load<i32>(usual + KEY_AT)) & 0xffffff;
}

function takeUsual(usual: i32): bool {
  if (!inline.always(fits(usual, at))) return false;
  const key = keyOf(usual, at);
  const isDigits = (key & 0xf0f0f0) == 0x303030 && ((key + 0x060606) & 0xf0f0f0) == 0x303030;
  for (let i = 0; !isDigits && i < 3; i++)
    if (!isKeyByte(usual, (key >> (8 * i)) & 0xff)) return false;
  if (usual == USUAL_DATA) {
    if (!inline.always(isPlain(byteAt(at + load<i32>(usual + IND1_AT))))) return false;
    if (!inline.always(isPlain(byteAt(at + load<i32>(usual + IND2_AT))))) return false;
  }
  skipUsual(usual);
  isUnproven = false;
  return true;
}

/** Reads an element of the record, from the end of its start tag. */
function field(role: i32, depth: i32): bool {
  if (role == LEADER_ELEMENT) return leader(depth);
  if (role != CONTROL_FIELD && role != DATA_FIELD) return !isUnproven && foreign(depth, NO_FIELD);
  isUnproven = false;
  const open = name;
  const length = nameEnd - name;
  const place = isOai && !has(TAG) ? ID : TAG;
  const source = isInName ? localName + 1 : lengthOf(place) == 3 ? sourceOf(place) : 0;
  const key = isInName ? tagKey(source, 3, role) : tagKey(valueOf(place), lengthOf(place), role);
  if (key < 0) return false;

  if (role == CONTROL_FIELD) {
    const isQuoted = isOai;
    const from = to;
    if (source != 0 && !isQuoted) learn(USUAL_CONTROL, tagLines, source, 0, 0);
    if (!isEmpty && !value(open, length, depth)) return false;
    if (isQuoted) unquote(from);
    endField(key | CONTROL);
    return true;
  }
  const first = has(IND1) ? IND1 : I1;
  const second = has(IND1 + 1) ? IND1 + 1 : I2;
  if (!indicator(first) || !indicator(second)) return false;
  if (attributes >> (IND1 + 2) != 0) extraIndicators();
  else if (source != 0 && lengthOf(first) == 1 && lengthOf(second) == 1)
    learn(USUAL_DATA, tagLines, source, sourceOf(first), sourceOf(second));
  if (!isEmpty && !subfields(open, length, depth)) return false;
  endField(key);
  return true;
}

/** The key of a tag, or -1. */
function tagKey(start: i32, length: i32, role: i32): i32 {
  if (length == 3) return isTagKey(load<i32>(start)) ? load<i32>(start) & 0xffffff : -1;
  if (role == CONTROL_FIELD && spells(start, length, "leader")) return LDR;
  if (length == 0 || length > 3) return -1;
  let key = 0x303030;
  for (let i = 0; i < length; i++) {
    if (<u32>(byteAt(start + i) - 0x30) > 9) return -1;
    key = (key >> 8) | (byteAt(start + i) << 16);
  }
  tell(SHORT_TAG, start, start + length);
  return key;
}

/** Writes an indicator or a code, if it is one character. */
function putName(start: i32, length: i32): bool {
  if (length == 0 || (length > 1 && byteAt(start) < 0x80)) return false;
  for (let i = 1; i < length; i++) if ((byteAt(start + i) & 0xc0) != 0x80) return false;
  if (byteAt(start) > 0x7f) flag(ODD_NAMES);
  store<i32>(to, load<i32>(start));
  writeAt(to + length);
  return length <= 4;
}

function indicator(place: i32): bool {
  const start = valueOf(place);
  const end = start + lengthOf(place);
  if (putName(start, end - start)) return true;
  let kept = BLANK;
  let count = 0;
  for (let here = start; here < end; here++) {
    if (!isPrintable(byteAt(here))) return false;
    if (byteAt(here) != BLANK) kept = count++ == 0 ? byteAt(here) : BLANK;
  }
  put(kept);
  tell(ODD_INDICATOR, start, end);
  return true;
}

function extraIndicators(): void {
  for (let number = 3; number <= 9; number++) {
    const place = IND1 + number - 1;
    if (!has(place)) continue;
    // The attribute's name, for a moment.
    store<i32>(to, 0x30646e69 + (number << 24));
    tellBoth(EXTRA_INDICATOR, to, to + 4, valueOf(place), valueOf(place) + lengthOf(place));
  }
}

/** Reads the rest of a data field's element. */
function subfields(open: i32, length: i32, depth: i32): bool {
  while (true) {
    inline.always(plainSubfields());
    if (blanks() != LESS_THAN || isSection()) {
      if (!bareText()) return false;
    } else if (isEndTag()) return inline.always(endTag(open, length));
    else if (!usualSubfield(depth + 1)) return false;
  }
}

/** Reads an element of a data field, by the pattern if it fits. */
function usualSubfield(depth: i32): bool {
  const start = at;
  const code = byteAt(start + load<i32>(USUAL_SUBFIELD + KEY_AT));
  if (!fits(USUAL_SUBFIELD, start) || !isKeyByte(USUAL_SUBFIELD, code))
    return child(depth) && subfield(depth);
  putCode(code);
  skipUsual(USUAL_SUBFIELD);
  return value(start + 1, load<i32>(USUAL_SUBFIELD + NAME_LENGTH), depth);
}

/** Reads an element of a data field, from the end of its start tag. */
function subfield(depth: i32): bool {
  const isSubfield = roleOfLatest() == SUBFIELD;
  if (!isSubfield && !has(CODE)) return foreign(depth, 0);
  if (!isSubfield) tell(RENAMED_SUBFIELD, localName, nameEnd);
  const place = has(CODE) ? CODE : LABEL;
  const isNamedByCode = isSubfield && isInName;
  let start = isNamedByCode ? localName + 1 : valueOf(place);
  let length = isNamedByCode ? 1 : lengthOf(place);
  if (isSubfield && length == 1)
    learn(USUAL_SUBFIELD, tagLines, isNamedByCode ? start : sourceOf(place), 0, 0);
  if (place == LABEL && length == 2 && byteAt(start) == 0x24) {
    start++;
    length--;
  }
  put(SUBFIELD_DELIMITER);
  if (length == 0) put(0x61);
  else if (!putName(start, length)) return false;
  const from = to;
  if (!isEmpty && !value(name, nameEnd - name, depth)) return false;
  if (length == 0) tell(NO_CODE, from, to);
  return true;
}

/** Text in a data field and outside its subfields becomes a subfield a. */
function bareText(): bool {
  const before = to;
  putCode(0x61);
  forget();
  if (!text()) return false;
  trim(before + 2);
  if (to == before + 2) writeAt(before);
  else {
    tellOfForbidden(0);
    tell(NO_CODE, before + 2, to);
  }
  return true;
}

/** Copies an element's text, from the end of its start tag. */
function value(open: i32, length: i32, depth: i32): bool {
  forget();
  if (inline.always(copyUntil(LESS_THAN, AMPERSAND)) == LESS_THAN && isEndTag())
    return inline.always(endTag(open, length));
  if (!text()) return false;
  if (!isEndTag()) {
    if (!child(depth + 1)) return false;
    tell(INNER_MARKUP, localName, nameEnd);
    if (!allText(depth + 1)) return false;
  }
  if (!restOfText(open, length, depth)) return false;
  tellOfForbidden(0);
  return true;
}

/** Copies the text of the element just opened, and of all in it. */
function allText(depth: i32): bool {
  return isEmpty || restOfText(name, nameEnd - name, depth);
}

function restOfText(open: i32, length: i32, depth: i32): bool {
  while (text()) {
    if (isEndTag()) return endTag(open, length);
    if (!child(depth + 1) || !allText(depth + 1)) break;
  }
  return false;
}

/** A leader may come in pieces, an element for each. An empty one stands for a blank. */
function leader(depth: i32): bool {
  const open = name;
  const length = nameEnd - name;
  const from = to;
  forget();
  for (let hasPieces = false, isOpen = !isEmpty; isOpen;) {
    const before = to;
    if (!text()) return false;
    isOpen = !isEndTag();
    hasPieces = hasPieces || isOpen;
    if (hasPieces) trim(before);
    const piece = to;
    if (!isOpen) {
      if (!endTag(open, length)) return false;
    } else if (isUnproven || !child(depth + 1) || !allText(depth + 1)) return false;
    else if (to == piece) put(BLANK);
  }
  tellOfForbidden(NO_FIELD);
  if (hasLeader || to - from != 24 || !isLeader(from)) tell(LEADER_TEXT + NO_FIELD, from, to);
  else {
    v128.store(LEADER, v128.load(from));
    v128.store(LEADER + 16, v128.load(from + 16));
    flag(SOUND_LEADER);
  }
  writeAt(from);
  return (hasLeader = true);
}

/** Leaves out the element just opened, unless it is one of the record's own and proves to group fields. */
function foreign(depth: i32, place: i32): bool {
  const open = name;
  const local = localName;
  const end = nameEnd;
  const from = to;
  const mayGroup = depth == 2 && !isNamed("record");
  for (let isOpen = !isEmpty; isOpen;) {
    if (!text()) return false;
    isOpen = !isEndTag();
    if (!(isOpen ? child(depth + 1) : endTag(open, end - open))) return false;
    if (!isOpen) break;
    const role = roleOfLatest();
    const isPart = role == LEADER_ELEMENT ? !hasLeader : role != OTHER && role != SUBFIELD;
    if (mayGroup && isPart) {
      strayText(from);
      tell(GROUP + NO_FIELD, local, end);
      return field(role, depth + 1) && fields(open, end - open, depth);
    }
    if (!allText(depth + 1)) return false;
  }
  tellBoth(FOREIGN + place, local, end, from, to);
  writeAt(from);
  return true;
}

/** Leaves out the text written since `from`. */
function strayText(from: i32): bool {
  trim(from);
  if (to == from) return true;
  tell(STRAY_TEXT + NO_FIELD, from, to);
  writeAt(from);
  return !isUnproven;
}
