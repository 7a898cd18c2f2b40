/** Text in which Octave or MATLAB names its variables: what `save` writes by default, and the `x =` of a display. */

import { showValue, unknownName } from "../../model/input-error.js";
import { isComment, type Line } from "./lines.js";
import { lineError, plural, savesNote } from "./table.js";

const FULL_MATRIX = /^(global )?(float |bool )?(matrix|scalar)$/;
/** The members of these types have names too, which could be taken for the names of variables. */
const CONTAINER = /struct|cell|class|object/;
const DISPLAY = /^\s*(Columns? \d+( (through|and) \d+)?:?|[\d.]+e[+-]\d+ \*|Diagonal Matrix|Compressed Column .*)\s*$/;
const SAVE_AGAIN = "save it with save -v7";

const KEYWORD = /^\s*[#%] (name|type|ndims|rows|columns): (.*?)\s*$/;
/** The types that Octave names. They show its format where the line "Created by Octave" is missing or was reworded. */
const OCTAVE_TYPE =
  /^(global )?((sparse |float |complex |bool |diagonal |permutation |null_|u?int\d+ )*(matrix|scalar)|bool|(null_)?(sq_)?string|(double_)?range|(scalar )?struct|cell|class|function handle)$/;

/** One saving of the variable that is read. */
interface Save {
  line: number;
  /** The size that the file declares, or NaN. */
  rows: number;
  columns: number;
  rowsFound: number;
  /** Why this save cannot be read, which matters only if no later save replaces it. */
  fault?: Error;
}

/**
 * Follows a file's lines, and lets through those of one variable. After `save -append` a name may come again. Then the
 * last save counts, as in Octave, unless the file is a trace and every save is one iterate in a row.
 */
export class Variables {
  /** The variable that is read. */
  name: string | undefined;
  savedByOctave = false;
  /** How often Octave has saved that variable so far. */
  saves = 0;
  /** The variable's lines above this line have been replaced. */
  from = 0;
  private readonly seen = new Set<string>();
  private current: string | undefined;
  /** The name in the last `# name:` line, which is only a remark unless a type follows. */
  private announced: string | undefined;
  private save: Save | undefined;
  private areIterates = true;

  /** `dimension` is that of the iterates, if the file is a trace. */
  constructor(
    private readonly path: string,
    private readonly wanted: string | undefined,
    private readonly dimension: number | undefined,
  ) {}

  /** False for a line that only describes a variable, or belongs to another. */
  admits({ number, text }: Line): boolean {
    if (DISPLAY.test(text) && this.current === this.name) {
      const cure = "save the numbers with writematrix or dlmwrite";
      const problem = `${showValue(text.trim())} is from a display that splits, scales or abridges a matrix; ${cure}`;
      throw lineError(this.path, number, problem);
    }
    this.savedByOctave ||= /^[#%] Created by Octave/.test(text);
    const [, key, value] = KEYWORD.exec(text) ?? [];
    if (key === "name") this.announced = value;
    this.savedByOctave ||=
      key === "type" && OCTAVE_TYPE.test(value) && (this.announced !== undefined || / matrix$/.test(value));
    if (key !== undefined && this.savedByOctave) {
      this.describe(number, key, value);
      return false;
    }
    const displayed = /^([A-Za-z]\w*) =\s*$/.exec(text)?.[1];
    if (displayed !== undefined) {
      if (displayed === this.name && this.dimension === undefined) {
        const cure = "keep only the display that you mean";
        throw lineError(this.path, number, `${displayed} is displayed a second time; ${cure}`);
      }
      this.enter(number, displayed);
      return false;
    }
    if (this.current !== this.name) return false;
    if (this.save === undefined) return true;
    if (text.trim() === "" || isComment(text)) return false;
    this.countRow(this.save);
    return true;
  }

  private enter(line: number, name: string): void {
    if (this.wanted === undefined && this.name !== undefined && name !== this.name) {
      const cure = 'choose a variable with --variable, or with "name" in an instance';
      throw lineError(this.path, line, `${name} follows ${this.name}: ${cure}`);
    }
    if (name === (this.wanted ?? name)) this.name = name;
    this.current = name;
    this.seen.add(name);
  }

  private describe(line: number, key: string, value: string): void {
    const fault = (problem: string): Error => lineError(this.path, line, `${this.current} ${problem}; ${SAVE_AGAIN}`);
    const ofType = (): Error => fault(`is a ${value}, and Octave's text format is read for full matrices only`);
    if (key === "type") {
      this.enter(line, this.announced ?? "the variable");
      if (CONTAINER.test(value)) throw ofType();
      if (this.current !== this.name) return;
      this.saves++;
      const size = value.endsWith("scalar") ? 1 : NaN;
      const problem = FULL_MATRIX.test(value) ? undefined : ofType();
      this.save = { line, rows: size, columns: size, rowsFound: 0, fault: problem };
    } else if (this.save !== undefined && this.current === this.name) {
      if (key === "ndims") this.save.fault ??= fault("has more than two dimensions");
      if (key === "rows" || key === "columns") this.save[key] = Number(value);
    }
  }

  private countRow(save: Save): void {
    if (save.rowsFound++ > 0) return;
    this.areIterates &&= save.fault === undefined && save.rows === 1 && save.columns === this.dimension;
    if (!this.areIterates) this.from = save.line;
  }

  /** Once every line has been seen, refuses a last save that cannot be read or is not whole. */
  requireReadable(): void {
    if (this.save === undefined) return;
    const { line, rows, columns, rowsFound, fault } = this.save;
    if (fault !== undefined) throw fault;
    const size = `${this.name} is ${rows} × ${columns}`;
    if (rows * columns === 0) throw lineError(this.path, line, `${size}, so it holds no numbers`);
    if (rowsFound === rows || Number.isNaN(rows)) return;
    const question = rowsFound < rows ? ": is the file truncated?" : `; ${SAVE_AGAIN}`;
    throw lineError(this.path, line, `${size}, but the file has ${plural(rowsFound, "row")} of it${question}`);
  }

  /** Remarks on how a variable that was saved more than once is read. */
  notes(): string[] {
    return this.areIterates && this.saves > 1 ? ["each saved by itself"] : savesNote(this.name, this.saves);
  }

  /** Why no line was let through, if that is because the wanted variable is missing. */
  absence(): string | undefined {
    return this.name === undefined && this.seen.size > 0
      ? unknownName("variable", this.wanted, [...this.seen])
      : undefined;
  }
}
