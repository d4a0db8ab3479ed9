/** The parts of the Avram schema language that `lint` reads. Other keys are ignored. */

type Definitions<Definition> = { [key: string]: Definition };

/** Codes, each with a label or a definition, or the name of an entry in `codelists`. */
export type AvramCodes = string | Definitions<string | { deprecated?: boolean; label?: string }>;

export interface AvramValue {
  label?: string;
  codes?: AvramCodes;
  /** Codes of one width, of which the value is a sequence. */
  flags?: AvramCodes;
  pattern?: string;
  /** By position or range, such as `"06"` or `"35-37"`. */
  positions?: Definitions<AvramValue>;
}

export interface AvramSubfield extends AvramValue {
  repeatable?: boolean;
  required?: boolean;
  deprecated?: boolean;
}

export interface AvramField extends AvramSubfield {
  /** `null` means that the indicator is undefined, and so must be blank. */
  indicator1?: AvramValue | string | null;
  indicator2?: AvramValue | string | null;
  subfields?: Definitions<AvramSubfield>;
  /** Further rules for a control field, by type of material. */
  types?: Definitions<AvramValue>;
}

export interface AvramSchema {
  /** By tag. The leader is `LDR`. */
  fields: Definitions<AvramField>;
  codelists?: Definitions<{ codes: Exclude<AvramCodes, string> }>;
  [key: string]: unknown;
}
