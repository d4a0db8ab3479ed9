import type { Terms } from "./rule.js";

interface Category {
  /** A term of `marccategory`. */
  readonly name: string;
  /** The 007 with nothing else coded. */
  readonly blank: string;
  /** The terms of `marcsmd`, by 007/01. */
  readonly kinds: Terms;
}

/** By 007/00. */
export const CARRIERS: Readonly<Record<string, Category>> = {
  a: {
    name: "map",
    blank: "a| |||||",
    kinds: {
      d: "atlas",
      g: "diagram",
      j: "map",
      k: "profile",
      q: "model",
      r: "remote-sensing image",
      s: "section",
      y: "view",
    },
  },
  c: {
    name: "electronic resource",
    blank: "c| |||||||||||",
    kinds: {
      a: "tape cartridge",
      b: "chip cartridge",
      c: "computer optical disc cartridge",
      f: "tape cassette",
      h: "tape reel",
      j: "magnetic disk",
      m: "magneto-optical disc",
      o: "optical disc",
      r: "remote",
    },
  },
  d: {
    name: "globe",
    blank: "d| |||",
    kinds: {
      a: "celestial globe",
      b: "planetary or lunar globe",
      c: "terrestrial globe",
      e: "earth moon globe",
    },
  },
  f: {
    name: "tactile material",
    blank: "f| |||||||",
    kinds: { a: "moon", b: "braille", c: "combination", d: "tactile, with no writing system" },
  },
  g: {
    name: "projected graphic",
    blank: "g| ||||||",
    kinds: {
      c: "filmstrip cartridge",
      d: "filmslip",
      f: "other filmstrip type",
      o: "filmstrip roll",
      s: "slide",
      t: "transparency",
    },
  },
  h: {
    name: "microform",
    blank: "h| ||||||||||",
    kinds: {
      a: "aperture card",
      b: "microfilm cartridge",
      c: "microfilm cassette",
      d: "microfilm reel",
      e: "microfiche",
      f: "microfiche cassette",
      g: "microopaque",
    },
  },
  k: {
    name: "nonprojected graphic",
    blank: "k| |||",
    kinds: {
      c: "collage",
      d: "drawing",
      e: "painting",
      f: "photomechanical print",
      g: "photonegative",
      h: "photoprint",
      i: "picture",
      j: "print",
      l: "technical drawing",
      n: "chart",
      o: "flash card",
    },
  },
  m: {
    name: "motion picture",
    blank: "m| ||||||||||||||||||||",
    kinds: { c: "film cartridge", f: "film cassette", r: "film reel" },
  },
  o: { name: "kit", blank: "o|", kinds: {} },
  q: { name: "notated music", blank: "q|", kinds: {} },
  r: { name: "remote-sensing image", blank: "r| ||||||||", kinds: {} },
  s: {
    name: "sound recording",
    blank: "s| |||||||||||",
    kinds: {
      d: "sound disc",
      e: "cylinder",
      g: "sound cartridge",
      i: "sound-track film",
      q: "roll",
      s: "sound cassette",
      t: "sound-tape reel",
      w: "wire recording",
    },
  },
  t: {
    name: "text",
    blank: "t|",
    kinds: { a: "regular print", b: "large print", c: "braille", d: "text in looseleaf binder" },
  },
  v: {
    name: "videorecording",
    blank: "v| ||||||",
    kinds: { c: "videocartridge", d: "videodisc", f: "videocassette", r: "videoreel" },
  },
};
