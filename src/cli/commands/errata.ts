import { errata, type Reading } from "../../../properties/errata.js";
import { showNumber } from "../../numeric/digits.js";
import { wrap } from "../../report/terminal.js";
import { EXIT, type Output, styleOf } from "../console.js";
import { printJson } from "../present.js";

export default function run(io: Output, _: string[], options: { json?: boolean }): number {
  const found = errata();
  const { paint, width } = styleOf(io);
  const row = (name: string, { form, left, relation, right, verdict }: Reading): string => {
    const reads = `${showNumber(left, 8)} ${relation} ${showNumber(right, 8)}`;
    return `    ${name.padEnd(10)}${form.padEnd(23)}${reads.padEnd(26)}${paint(verdict === "holds" ? "green" : "red", verdict)}`;
  };
  const sections = found.map(({ id, summary, witnesses }) => [
    paint("bold", id),
    ...wrap(summary, width, "  "),
    ...witnesses.flatMap(({ description, printed, repaired }) => [
      ...wrap(description, width, "  ", "  "),
      row("printed", printed),
      row("repaired", repaired),
    ]),
  ]);
  if (options.json) printJson(io, { errata: found });
  else io.stdout.write(`${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`);
  return found.every(({ printed, repaired }) => printed === "violated" && repaired === "holds")
    ? EXIT.holds
    : EXIT.violated;
}
