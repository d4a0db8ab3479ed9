// The types of what scripts/generate-schemas.js compiles with ajv.

export interface SchemaError {
  readonly instancePath: string;
  readonly keyword: string;
  readonly params: { readonly missingProperty?: string; readonly additionalProperty?: string };
  /** Set when the fault is in a key, and not in its value. */
  readonly propertyName?: string;
  readonly parentSchema: { readonly description?: string };
  readonly data: unknown;
}

export interface Check {
  (record: unknown): boolean;
  errors?: readonly SchemaError[] | null;
}

export const checkMarcInJson: Check;
export const checkMarcHash: Check;
