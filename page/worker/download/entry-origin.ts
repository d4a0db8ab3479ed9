import type { Place } from "../../../src/model/diagnostic.js";
import { StoredOrigin } from "../../../src/pipeline/stored-origin.js";
import type { Entry } from "../batch.js";

/** The origin of the stored record that is on its way through the pipeline. */
export class EntryOrigin extends StoredOrigin {
  readonly formatName = "";
  entry!: Entry;
  /** The original bytes of its batch, if the output needs them. */
  originals = new Uint8Array(0);

  get charset(): string {
    return this.entry.charset;
  }

  place(): Place {
    return this.entry.place;
  }

  original(): Uint8Array {
    return this.originals.subarray(...(this.entry.original ?? [0, 0]));
  }
}
