/** The one-token changes to a solver's source. They follow from the table below, and none is chosen by hand. */

export interface Mutant {
  /** The changed line, with the new token in brackets of this kind: ⟦⟧. */
  name: string;
  source: string;
}

/** Each token, and what it may be changed to. */
const CHANGES: Record<string, readonly string[]> = {
  "+": ["-"],
  "-": ["+"],
  "*": ["/"],
  "/": ["*"],
  "**": ["*"],
  "%": ["*"],
  "<": ["<=", ">"],
  "<=": ["<", ">="],
  ">": [">=", "<"],
  ">=": [">", "<="],
  "==": ["!="],
  "===": ["!=="],
  and: ["or"],
  or: ["and"],
  "&&": ["||"],
  "||": ["&&"],
  min: ["max"],
  max: ["min"],
  all: ["any"],
  any: ["all"],
  ".T": [""],
  lower: ["upper"],
  upper: ["lower"],
  f: ["g"],
  g: ["f"],
  x: ["y"],
  y: ["x"],
  '"f"': ['"g"'],
  '"g"': ['"f"'],
  '"feasible"': ['"budget"'],
  '"budget"': ['"feasible"'],
};

const COMMENT = { python: /"""[\s\S]*?"""|#.*/.source, typescript: /\/\*[\s\S]*?\*\/|\/\/.*/.source };
const TOKEN = /"[^"\n]*"|\.T\b|\d+(?:\.\d+)?|[A-Za-z_]\w*|=>|===|\+\+|\*\*|&&|\|\||[<>=]=|\S/.source;
/** Lines that hold no arithmetic: imports, what a solver declares of itself, and signatures. */
const NOT_ARITHMETIC =
  /^\s*(import |from |sys\.path|serve\(|if __name__|def |export function|(name|promises|accepts):|\): )/;

function changesTo(token: string): readonly string[] {
  if (!/^\d/.test(token)) return Object.hasOwn(CHANGES, token) ? CHANGES[token] : [];
  return Number(token) === 0 ? ["1"] : [String(Number(token) + 1), String(Number((Number(token) - 1).toPrecision(9)))];
}

export function mutantsOf(source: string, isPython: boolean): Mutant[] {
  const pattern = new RegExp(`${isPython ? COMMENT.python : COMMENT.typescript}|${TOKEN}`, "g");
  return [...source.matchAll(pattern)].flatMap(({ 0: token, index }) => {
    const [before, after] = [source.slice(0, index), source.slice(index + token.length)];
    const [left, right] = [before.slice(before.lastIndexOf("\n") + 1), after.slice(0, after.indexOf("\n"))];
    if (NOT_ARITHMETIC.test(left + token + right)) return [];
    return changesTo(token).map((changed) => ({
      name: `${left}⟦${changed}⟧${right}`.trim(),
      source: before + changed + after,
    }));
  });
}
