/**
 * Aleph gives each record a system number and a FMT, which MARC lacks. Writing derives both, and
 * reading keeps either as a field just when it is not what writing would derive. So a record gains
 * nothing by passing through Aleph, and an Aleph file loses nothing by passing through MARC.
 */

/** The field that keeps a system number, in $a. */
export const SYSTEM_NUMBER_TAG = "SYS";

/** Aleph counts up from 1, so no catalogue reaches the numbers from here on. */
const PLACEHOLDERS = 900_000_000;

/** The number for a record that brings none. `position` counts from 1. */
export function placeholder(position: number): string {
  return String(PLACEHOLDERS + position);
}

export function isPlaceholder(number: string): boolean {
  return Number(number) > PLACEHOLDERS;
}

/** The first 001 as a system number, if it can be one. */
export function numberFromId(id: string | undefined): string | undefined {
  return id !== undefined && /^\d{1,9}$/.test(id) ? id.padStart(9, "0") : undefined;
}

/** By leader/06-07. */
const MATERIALS = [
  [/^[uvxy]/, "HO"],
  [/^z/, "AU"],
  [/^m/, "CF"],
  [/^[at][bis]/, "SE"],
  [/^[ef]/, "MP"],
  [/^[cdij]/, "MU"],
  [/^p/, "MX"],
  [/^[gkor]/, "VM"],
] as const;

const fmts = new Map<string, string>();

export function fmtOf(leader: string): string {
  const kind = leader.slice(6, 8);
  if (fmts.size > 0x1000) fmts.clear();
  if (!fmts.has(kind)) fmts.set(kind, MATERIALS.find(([type]) => type.test(kind))?.[1] ?? "BK");
  return fmts.get(kind)!;
}
