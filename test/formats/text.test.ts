import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readText, streamText } from "../../src/formats/text.js";
import { ENCODINGS, folder, refusal, saved } from "./scratch.js";

async function streamed(path: string): Promise<string> {
  let text = "";
  for await (const piece of streamText(path)) text += piece;
  return text;
}

describe.each([
  ["readText", (path: string): string => readText(path, 2 ** 20)],
  ["streamText", streamed],
])("%s", (_name, readAll) => {
  it.each(Object.keys(ENCODINGS))("decodes %s, with characters across chunks", async (encoding) => {
    for (const text of ["1", "−1.5, 2.25 𝑥\n".repeat(20_000)]) {
      expect(await readAll(saved(ENCODINGS[encoding](text)))).toBe(text);
    }
  });

  it.each([
    ["\x93NUMPY\x01\0", "NumPy"],
    ["MATLAB 5.0 MAT-file", "a MAT-file"],
    ["MATLAB 7.3 MAT-file", "save -v7"],
    ["PK\x03\x04", ".xlsx"],
    ["\xd0\xcf\x11\xe0", ".xls"],
    ["\x89HDF\r\n", "HDF5"],
    ["\x1f\x8b\x08", "gzip"],
    ["\xff\xfe\0\x001\0\0\0", "UTF-32"],
    ["\0\0\0\0\0\0\xf0\x3f", "binary"],
  ])("names the binary file that starts %j", async (start, name) => {
    expect(await refusal(() => readAll(saved(Buffer.from(start, "latin1"))))).toContain(name);
  });

  it("refuses a missing file and a directory", async () => {
    expect(await refusal(() => readAll(join(folder, "absent")))).toBe("absent: cannot read: no such file");
    expect(await refusal(() => readAll(folder))).toContain("it is a directory");
  });
});
