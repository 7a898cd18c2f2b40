import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { SOLVER_OPTIONS, type SolverSource } from "../../adapters/options.js";
import { packageFile } from "../../adapters/package-files.js";
import { shellQuote } from "../../adapters/shell.js";
import { explainFileError } from "../../formats/file-error.js";
import { pathFrom } from "../../formats/paths.js";
import { writeFileAtomic } from "../../formats/write-file.js";
import { InputError, requireOneOf } from "../../model/input-error.js";
import { pathArgument, Repeat } from "../../plan/repeat.js";
import { printable } from "../../report/terminal.js";
import { EXIT, type Output } from "../console.js";

const LANGUAGES = ["typescript", "python", "octave", "r"] as const;
/** The installers for Windows make no python3. */
const PYTHON = process.platform === "win32" ? "python" : "python3";

interface Starter {
  /** Files under clients/. The adapter comes first. */
  sources: readonly string[];
  solver(adapter: string): SolverSource;
}

const STARTERS: Record<(typeof LANGUAGES)[number], Starter> = {
  typescript: { sources: ["templates/solver.ts"], solver: (adapter) => ({ module: adapter }) },
  python: {
    sources: ["templates/solver.py", "fejer_client.py"],
    solver: (adapter) => ({ command: `${PYTHON} ${shellQuote(adapter)}` }),
  },
  octave: {
    sources: ["templates/solver.m", "fejer_client.m"],
    solver: (adapter) => ({ command: `octave-cli --quiet --no-history ${shellQuote(adapter)}` }),
  },
  r: {
    sources: ["templates/solver.R", "fejer_client.R"],
    solver: (adapter) => ({ command: `Rscript ${shellQuote(adapter)}` }),
  },
};

interface PlannedFile {
  path: string;
  text: string;
  existing: string | undefined;
}

function existingText(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw explainFileError(error, "write", path);
  }
}

function plan(source: string, folder: string): PlannedFile {
  const path = pathFrom(folder, basename(source));
  return { path, text: readFileSync(packageFile("clients", source), "utf8"), existing: existingText(path) };
}

function requireNothingLost(files: readonly PlannedFile[]): void {
  const paths = files.filter(({ text, existing }) => (existing ?? text) !== text).map(({ path }) => path);
  if (paths.length === 0) return;
  throw new InputError(
    `this would overwrite ${paths.join(" and ")}, so nothing was written. Name another folder, or add --force`,
  );
}

export default function run(io: Output, [language, folder = "."]: string[], options: { force?: boolean }): number {
  const { sources, solver } = STARTERS[requireOneOf("language", language.toLowerCase(), LANGUAGES)];
  const files = sources.map((source) => plan(source, folder));
  if (!options.force) requireNothingLost(files);
  for (const { path, text, existing } of files) {
    if (existing !== text) writeFileAtomic(path, text);
    io.stdout.write(printable(existing === text ? `${path} is up to date\n` : `Wrote ${path}\n`));
  }
  const adapter = pathArgument(files[0].path);
  const command = new Repeat(["check"], SOLVER_OPTIONS, { solver: solver(adapter) }).line(["check"]);
  io.stdout.write(printable(`\nCheck it as it is, then put your own method in ${adapter}:\n\n  ${command}\n`));
  return EXIT.holds;
}
