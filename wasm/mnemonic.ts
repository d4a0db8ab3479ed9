// Takes mnemonic text with a leader and one field a line, and no mnemonics but the four reserved ones.
import { BACKSLASH, BLANK, byteAt, CONTROL, CR, isPrintable, isTagKey, LF } from "./bytes";
import {
  at,
  begin,
  copyUntil,
  endField,
  endLeader,
  finish,
  next,
  put,
  putCode,
  skip,
  takeLineEnd,
  takeText,
  to,
} from "./cursor";

const DOLLAR = 0x24;
const EQUALS = 0x3d;
const OPEN_BRACE = 0x7b;
// The keys of LDR and 000, either of which starts the next record.
const LDR = 0x52444c;
const ZEROS = 0x303030;

/** `last` is the end of the whole input, if that is in the window. Returns the record's end, or -1 to give up. */
export function scanMnemonic(start: i32, last: i32): i32 {
  begin(start);
  const from = to;
  if (!takeText("=LDR  ")) return -1;
  copyUntil(BACKSLASH, OPEN_BRACE);
  if (!endLeader(from)) return -1;
  const firstField = to;
  while (takeLineEnd()) {
    const first = byteAt(at);
    if (first == LF || (first == CR && byteAt(at + 1) == LF) || at == last) return finish();
    const key = load<i32>(at) >>> 8;
    if (
      first != EQUALS ||
      !isTagKey(key) ||
      load<u16>(at + 4) != 0x2020 ||
      key == LDR ||
      key == ZEROS
    )
      break;
    if ((key & 0xffff) == 0x3030 && to > firstField && followsLeader()) break;
    skip(6);
    // A field's shape gives its kind here, and the caller checks that against its tag.
    const isData = byteAt(at) >= BLANK && byteAt(at + 1) >= BLANK && byteAt(at + 2) == DOLLAR;
    if (!(isData ? indicator() && indicator() && subfields() : controlValue())) break;
    endField(isData ? key : key | CONTROL);
  }
  return -1;
}

/** Whether the line before ends as a leader does, in 45 and two more: a second file may start in it. */
function followsLeader(): bool {
  return load<u16>(at - (byteAt(at - 2) == CR ? 6 : 5)) == 0x3534;
}

/** Both of these stop at a control character, which has to be a line end. */
function controlValue(): bool {
  for (let stop = copyUntil(BACKSLASH, OPEN_BRACE); stop >= BLANK; stop = byteAt(at)) {
    if (stop == OPEN_BRACE) {
      if (!reserved()) return false;
    } else {
      put(stop == BACKSLASH ? BLANK : stop);
      skip(1);
    }
  }
  return true;
}

function subfields(): bool {
  for (let stop = DOLLAR; stop >= BLANK; stop = inline.always(copyUntil(DOLLAR, OPEN_BRACE))) {
    if (stop == DOLLAR) {
      skip(1);
      const code = next();
      if (!isName(code)) return false;
      putCode(code);
    } else if (!reserved()) return false;
  }
  return true;
}

function indicator(): bool {
  const byte = next();
  put(byte == BACKSLASH ? BLANK : byte);
  return isName(byte);
}

function isName(byte: i32): bool {
  return isPrintable(byte) && byte != DOLLAR && byte != OPEN_BRACE;
}

function reserved(): bool {
  if (takeText("{dollar}")) put(DOLLAR);
  else if (takeText("{bsol}")) put(BACKSLASH);
  else if (takeText("{lcub}")) put(OPEN_BRACE);
  else if (takeText("{rcub}")) put(OPEN_BRACE + 2);
  else return false;
  return true;
}
