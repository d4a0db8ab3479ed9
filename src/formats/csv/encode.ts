import { isDataField } from "../../model/field.js";
import type { CodecEncoder, WriteContext } from "../codec.js";
import { csvRow, isGuarded } from "./cells.js";
import { COLUMNS } from "./header.js";

export function tableEncoder(context: WriteContext, delimiter: "," | "\t"): CodecEncoder {
  const formulaGuard = context.options.formulaGuard !== false;
  // Reading removes a guard whether or not one was asked for, so what looks like one is doubled.
  const kept = (cell: string) => (isGuarded(cell) ? `'${cell}` : cell);
  const row = (...cells: string[]) =>
    csvRow(formulaGuard ? cells : cells.map(kept), { delimiter, formulaGuard });
  let count = 0;
  return {
    header: row(...COLUMNS),
    encode({ leader, fields }, out) {
      const record = String(++count);
      let text = row(record, "0", "LDR", "", "", "", leader);
      for (const [at, field] of fields.entries()) {
        const place = [record, String(at + 1), field.tag];
        if (!isDataField(field)) text += row(...place, "", "", "", field.value);
        else if (field.subfields.length === 0)
          text += row(...place, field.ind1, field.ind2, "", "");
        else
          for (const { code, value } of field.subfields)
            text += row(...place, field.ind1, field.ind2, code, value);
      }
      out.text(text);
    },
  };
}
