/** The kinds of material by which MARC 21 defines 008/18-34, and 006/01-17 alike. */
export type Material = "book" | "computer" | "map" | "mixed" | "music" | "serial" | "visual";

const BY_FORM: Readonly<Record<string, Material>> = {
  a: "book",
  t: "book",
  m: "computer",
  e: "map",
  f: "map",
  p: "mixed",
  c: "music",
  d: "music",
  i: "music",
  j: "music",
  s: "serial",
  g: "visual",
  k: "visual",
  o: "visual",
  r: "visual",
};

/** What the 008 of a record with this leader is about. `serial` is any continuing resource. */
export function materialOf(leader: string): Material | undefined {
  const form = leader.charAt(6);
  return form === "a" && "bis".includes(leader.charAt(7)) ? "serial" : materialOfForm(form);
}

/** For 006/00. */
export function materialOfForm(form: string): Material | undefined {
  return BY_FORM[form];
}

/** Where the 008 gives the form of item: online, microfiche, braille and so on. */
export function formOfItemAt(material: Material | undefined): number {
  return material === "map" || material === "visual" ? 29 : 23;
}
