import fc from "fast-check";

const DEBRIS: readonly string[] = [
  ..."\"'[]{},;:.-e019 \t\r\n#/\\x\0\xff",
  "",
  "NaN",
  "1e999",
  "null",
  "/*",
  ",,",
  "\n\n",
];

/** The texts as bytes, with a few stretches replaced and perhaps the end cut off. */
export function corrupted(texts: fc.Arbitrary<string>): fc.Arbitrary<Buffer> {
  const place = fc.noBias(fc.nat(1_000_000));
  const edits = fc.array(fc.tuple(place, fc.nat(4), fc.constantFrom(...DEBRIS)), { minLength: 1, maxLength: 4 });
  return fc.tuple(texts, edits, fc.option(place, { freq: 2 })).map(([original, changes, cut]) => {
    let text = original;
    for (const [where, length, debris] of changes) {
      const at = where % (text.length + 1);
      text = text.slice(0, at) + debris + text.slice(at + length);
    }
    return Buffer.from(cut === null ? text : text.slice(0, cut % (text.length + 1)), "latin1");
  });
}
