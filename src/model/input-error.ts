export type Path = readonly (string | number)[];

/** `["f", 0, "set"]` as `f[0].set`. */
function formatPath(path: Path): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : i === 0 ? key : `.${key}`)).join("");
}

/** A fault in what the user gave us. The command line prints the message alone and exits with 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** Where in the data the fault is, so that a file reader can add the line. */
  readonly path: Path;

  private readonly problem: string;

  constructor(problem: string, path: Path = []) {
    super(path.length > 0 ? `${formatPath(path)}: ${problem}` : problem);
    this.path = path;
    this.problem = problem;
  }

  /** The same fault, in data that sits under `keys`. */
  within(...keys: Path): InputError {
    return new InputError(this.problem, [...keys, ...this.path]);
  }
}

/** A value as an error message shows it: short, and with NaN and Infinity spelled out. */
export function showValue(value: unknown): string {
  const text = typeof value === "number" || typeof value === "bigint" ? String(value) : safeJson(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

function safeJson(value: unknown): string {
  try {
    return JSON.stringify(value) ?? String(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = row;
  }
  return previous[b.length];
}

/** The message for a name that is not among the known ones, with the nearest if it is near or the list is long. */
export function unknownName(what: string, name: unknown, known: readonly string[]): string {
  const typed = String(name).slice(0, 64).toLowerCase();
  const distance = (candidate: string): number => editDistance(typed, candidate.toLowerCase());
  const nearest = known.toSorted((a, b) => distance(a) - distance(b))[0];
  const others = known.length > 1 && known.length <= 14 ? ` (known: ${known.join(", ")})` : "";
  const isNear = (candidate: string): boolean => typeof name === "string" && distance(candidate) <= typed.length / 2;
  const guess = nearest !== undefined && (others === "" || isNear(nearest)) ? `; did you mean "${nearest}"?` : "";
  return `unknown ${what} ${showValue(name)}${guess}${others}`;
}

export function requireOneOf<T extends string>(what: string, name: unknown, known: readonly T[], path: Path = []): T {
  if (known.includes(name as T)) return name as T;
  throw new InputError(unknownName(what, name, known), path);
}

/** For data that the project made by editing, where being refused is an answer and not an error. */
export function unlessBadInput<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
