import { type Decoder, type Format, formats, MarcError, MarcRecord } from "marchub";
import { assertFormatConforms } from "marchub/testing";
import { expect, test } from "vitest";

/** A line for each record: a mark, and then the record in base64. */
function lines(change: (decoder: Decoder) => Partial<Decoder> = () => ({})): Format {
  const decoder: Decoder = {
    find({ bytes, start }) {
      const end = bytes.indexOf(0x0a, start);
      return end < 0 ? undefined : { end: end + 1 };
    },
    decode(bytes) {
      try {
        const json = Buffer.from(Buffer.from(bytes).toString().slice(4), "base64").toString();
        return MarcRecord.from(JSON.parse(json));
      } catch {
        throw new MarcError("BAD_LINE", "the line holds no record");
      }
    },
  };
  return {
    name: "base64",
    extensions: [".b64"],
    mediaType: "text/plain",
    lossless: true,
    detect: (head) => head.startsWith("B64:"),
    decoder: () => ({ ...decoder, ...change(decoder) }),
    encoder: () => ({
      encode({ leader, fields }, out) {
        out.text(`B64:${Buffer.from(JSON.stringify({ leader, fields })).toString("base64")}\n`);
      },
    }),
  };
}

test.each(Object.values(formats).filter((format) => !format.isWriteOnly))(
  "$name conforms",
  (format) => {
    assertFormatConforms(format);
  },
);

test("an outside format conforms, and stays unregistered", () => {
  assertFormatConforms(lines());
  assertFormatConforms({ ...lines(), detect: () => false }, { detectable: false });
  expect(formats).not.toHaveProperty("base64");
});

const editing = (edit: (record: MarcRecord) => MarcRecord) =>
  lines(({ decode }) => ({ decode: (bytes) => edit(decode(bytes)) }));

test.each<[string, Format]>([
  ['definition: the name "xml" is taken', { ...lines(), aliases: ["xml"] }],
  ["definition: extensions", { ...lines(), extensions: ["b64"] }],
  ["round trip: a list does not come back", editing((record) => record.remove("650"))],
  [
    "silent loss: writing neither warns nor throws",
    editing((record) =>
      record.update("001", ({ tag }) => ({ tag, value: record.value(tag)!.trim() })),
    ),
  ],
  [
    "chunking: input in two chunks, cut at byte",
    lines(({ find }) => ({
      find: (input) =>
        input.start < input.bytes.length ? (find(input) ?? { end: input.bytes.length }) : undefined,
    })),
  ],
  ["detection: its output is detected as no format", { ...lines(), detect: () => false }],
  ["detection: it claims input that is", { ...lines(), detect: (head) => /^[B<]/.test(head) }],
  [
    "must end in records or a MarcError, not in SyntaxError",
    lines(() => ({
      decode: (bytes) =>
        MarcRecord.from(
          JSON.parse(Buffer.from(Buffer.from(bytes).toString().slice(4), "base64").toString()),
        ),
    })),
  ],
  [
    "find keeps returning a frame of no bytes",
    lines(({ find }) => ({
      find: (input) =>
        find(input) ??
        (input.final && input.start < input.bytes.length ? { end: input.start } : undefined),
    })),
  ],
])("finds the flaw: %s", (words, format) => {
  expect(() => assertFormatConforms(format)).toThrow(words);
});
