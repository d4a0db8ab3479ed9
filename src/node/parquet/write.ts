/** Writes Parquet a row group at a time. Where a group ends depends on the rows alone, and not on threads. */
import type { ParquetWriter } from "hyparquet-writer";
import { idOf } from "../../model/record.js";
import { storedRecord, storedSize } from "../../model/stored.js";
import { type Container, linesOf } from "../files/container.js";
import type { Sink } from "../files/sink.js";

/** In bytes of input. As objects, a group takes some forty times as much. */
const GROUP_SIZE = 2 << 20;

type Schema = ParquetWriter["schema"];
type Repetition = "REQUIRED" | "OPTIONAL";

function text(name: string, repetition_type: Repetition): Schema {
  const logical_type = { type: "STRING" } as const;
  return [{ name, repetition_type, type: "BYTE_ARRAY", converted_type: "UTF8", logical_type }];
}

function struct(name: string, members: readonly Schema[]): Schema {
  return [{ name, repetition_type: "REQUIRED", num_children: members.length }, ...members.flat()];
}

function list(name: string, repetition_type: Repetition, element: Schema): Schema {
  return [
    { name, repetition_type, converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    ...element,
  ];
}

const SUBFIELD = struct("element", [text("code", "REQUIRED"), text("value", "REQUIRED")]);
const FIELD = struct("element", [
  text("tag", "REQUIRED"),
  text("value", "OPTIONAL"),
  text("ind1", "OPTIONAL"),
  text("ind2", "OPTIONAL"),
  list("subfields", "OPTIONAL", SUBFIELD),
]);
const RECORD = [
  text("id", "OPTIONAL"),
  text("leader", "REQUIRED"),
  list("fields", "REQUIRED", FIELD),
];

/** Takes stored records. */
export async function recordFile(sink: Sink): Promise<Container> {
  const file = await openFile(sink, RECORD);
  return {
    async add(bytes) {
      for (let at = 0, size; at < bytes.length; at += size) {
        const record = storedRecord(bytes, at);
        size = storedSize(bytes, at);
        if (file.add([idOf(record), record.leader, record.fields], size)) await file.endGroup();
      }
    },
    end: file.end,
  };
}

/** Takes rows as lines of JSON. */
export async function columnFile(
  sink: Sink,
  columns: readonly { readonly heading: string; readonly isList: boolean }[],
): Promise<Container> {
  const file = await openFile(
    sink,
    columns.map(({ heading, isList }) =>
      isList ? list(heading, "REQUIRED", text("element", "REQUIRED")) : text(heading, "OPTIONAL"),
    ),
  );
  return {
    async add(bytes) {
      for (const line of linesOf(bytes))
        if (file.add(JSON.parse(line) as unknown[], line.length)) await file.endGroup();
    },
    end: file.end,
  };
}

async function openFile(sink: Sink, schemas: readonly Schema[]) {
  const { ByteWriter, ParquetWriter } = await import("hyparquet-writer");
  const writer = new ByteWriter();
  const file = new ParquetWriter({ writer, schema: struct("root", schemas) });
  const columnData = schemas.map((schema) => ({
    name: schema[0]!.name,
    data: [] as unknown[],
    // The least and the greatest of all a group's subfields would let no query skip it.
    statistics: schema.length === 1,
    offsetIndex: false,
    // Each different text is then turned into bytes only once.
    ...(schema.length > 1 && { encoding: "RLE_DICTIONARY" as const }),
  }));
  let size = 0;
  const passOn = () => {
    sink.write(writer.getBytes());
    writer.index = 0;
  };
  const endGroup = async () => {
    if (size > 0) await file.write({ columnData, rowGroupSize: columnData[0]!.data.length });
    for (const column of columnData) column.data = [];
    size = 0;
    passOn();
  };
  return {
    /** Returns whether the group is full. */
    add(row: readonly unknown[], rowSize: number): boolean {
      columnData.forEach(({ data }, at) => data.push(row[at]));
      return (size += rowSize) >= GROUP_SIZE;
    },
    endGroup,
    end: async () => {
      await endGroup();
      await file.finish();
      passOn();
    },
  };
}
