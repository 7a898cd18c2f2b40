import type { Case } from "../model/case.js";
import { isSparse, shapeOf } from "../model/matrix-data.js";
import type { Finding } from "../results/report.js";
import { counted } from "./counting.js";
import { oneLine } from "./terminal.js";

const MOST_CONSTRAINTS = 8;
const ENTRIES_OF_A_LONG_LIST = 4;

/** JSON with bare keys, a piece at a time, so that showing the start of a large matrix does not cost the whole. */
function* piecesOf(data: unknown, mostEntries: number): Generator<string> {
  if (typeof data === "function") yield "(code)";
  else if (typeof data !== "object" || data === null) yield oneLine(JSON.stringify(data));
  else if (Array.isArray(data)) {
    yield "[";
    for (let i = 0; i < Math.min(data.length, mostEntries); i++) {
      if (i > 0) yield ", ";
      yield* piecesOf(data[i], mostEntries);
    }
    if (data.length > mostEntries) yield `, … ${counted(data.length - mostEntries)} more`;
    yield "]";
  } else {
    yield "{";
    const fields = Object.entries(data).filter(([, value]) => value !== undefined);
    for (const [i, [key, value]] of fields.entries()) {
      yield `${i > 0 ? ", " : ""}${key}: `;
      yield* piecesOf(value, mostEntries);
    }
    yield "}";
  }
}

function cutAt(longest: number, pieces: Iterable<string>): string {
  let text = "";
  for (const piece of pieces) {
    if (text.length + piece.length > longest) return `${text}…`;
    text += piece;
  }
  return text;
}

/** Data that is too long has its lists shortened first, so that a long centre does not hide a radius. */
function show(data: unknown, longest: number): string {
  const whole = cutAt(longest, piecesOf(data, Infinity));
  return whole.endsWith("…") ? cutAt(longest, piecesOf(data, ENTRIES_OF_A_LONG_LIST)) : whole;
}

/** Such as "2,000 × 1,024, sparse with 9,000 entries". */
export function sizeOfA({ instance: { A } }: Case): string {
  const size = shapeOf(A).map(counted).join(" × ");
  return isSparse(A) ? `${size}, sparse with ${counted(A.values.length)} entries` : size;
}

/** A case in full precision, one part a line, without its unused settings. A part is cut after `longest` characters. */
export function caseLines(testCase: Case & Partial<Finding>, longest: number): string[] {
  const { instance, start, control, stepsize, iterations, tolerance, runs, minStepsize, randomWeights, starved } =
    testCase;
  const { unused, failure, parameters = {} } = testCase;
  const named = (parts: Record<string, unknown>): string[] => {
    const given = Object.entries(parts).filter(([, value]) => value !== undefined);
    return given.length > 0
      ? [given.map(([name, value]) => `${oneLine(name)} = ${show(value, longest)}`).join(", ")]
      : [];
  };
  const constraints = (side: "f" | "g"): string[] => {
    const list = instance[side] ?? [];
    return [
      ...list.slice(0, MOST_CONSTRAINTS).flatMap((constraint, i) => named({ [`${side}[${i}]`]: constraint })),
      ...(list.length > MOST_CONSTRAINTS ? [`… ${list.length - MOST_CONSTRAINTS} more of ${side}`] : []),
    ];
  };
  const needsA =
    Boolean(instance.g?.length) || unused?.includes("A") === false || /\bA\b/.test(failure?.inequality ?? "");
  const entries = show(instance.A, longest);
  const isRandom = control.kind === "stochastic" || control.kind === "shuffled" || randomWeights || minStepsize;
  const seed = unused !== undefined || isRandom ? testCase.seed : undefined;
  const settings = {
    control,
    stepsize,
    minStepsize,
    randomWeights: randomWeights || undefined,
    starved,
    iterations,
    tolerance,
    runs: runs === 1 ? undefined : runs,
    seed,
  };
  return [
    ...(needsA ? [entries.includes("…") ? `A is ${sizeOfA(testCase)}` : `A = ${entries}`] : []),
    ...named({ X: instance.X?.kind === "space" ? undefined : instance.X }),
    ...constraints("f"),
    ...constraints("g"),
    ...named({ β: instance.beta, L: instance.L, start, solution: instance.solution }),
    ...named(Object.fromEntries(Object.entries(settings).filter(([name]) => !unused?.includes(name)))),
    ...named(parameters),
  ];
}
