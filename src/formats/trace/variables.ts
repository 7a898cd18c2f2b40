/** Text in which Octave or MATLAB names its variables: what `save` writes by default, and the `x =` of a display. */

import { showValue, unknownName } from "../../model/input-error.js";
import type { Line } from "./lines.js";
import { lineError } from "./table.js";

const FULL_MATRIX = /^(global )?(float |bool )?(matrix|scalar)$/;
/** Their members have names too, which could pass for those of variables. */
const CONTAINER = /struct|cell|class|object/;
const DISPLAY = /^\s*(Columns? \d+( (through|and) \d+)?:?|[\d.]+e[+-]\d+ \*|Diagonal Matrix|Compressed Column .*)\s*$/;
const SAVE_AGAIN = "save it with save -v7";

/** Follows a file's lines, and lets through those of one variable. */
export class Variables {
  /** The variable that is read. */
  name: string | undefined;
  private readonly seen = new Set<string>();
  private current: string | undefined;
  private savedByOctave = false;

  constructor(
    private readonly path: string,
    private readonly wanted: string | undefined,
  ) {}

  /** False for a line that only names a variable, or belongs to another. */
  admits({ number, text }: Line): boolean {
    const refuse = (problem: string): never => {
      throw lineError(this.path, number, problem);
    };
    if (DISPLAY.test(text) && this.current === this.name) {
      const cure = "save the numbers with writematrix or dlmwrite";
      refuse(`${showValue(text.trim())} is from a display that splits, scales or abridges a matrix; ${cure}`);
    }
    this.savedByOctave ||= /^[#%] Created by Octave/.test(text);
    const [, key, value] = (this.savedByOctave && /^[#%] (name|type|ndims): (.*?)\s*$/.exec(text)) || [];
    const name = key === "name" ? value : /^([A-Za-z]\w*) =\s*$/.exec(text)?.[1];
    if (name !== undefined) {
      if (this.wanted === undefined && this.name !== undefined && name !== this.name) {
        refuse(`${name} follows ${this.name}: choose a variable with --variable, or with "name" in an instance`);
      }
      if (name === (this.wanted ?? name)) this.name = name;
      this.current = name;
      this.seen.add(name);
      return false;
    }
    const isRead = this.current === this.name;
    if (key === "type" && (isRead ? !FULL_MATRIX.test(value) : CONTAINER.test(value))) {
      refuse(`${this.current} is a ${value}, and Octave's text format is read for full matrices only; ${SAVE_AGAIN}`);
    }
    if (key === "ndims" && isRead) refuse(`${this.current} has more than two dimensions; ${SAVE_AGAIN}`);
    return isRead;
  }

  /** Why no line was let through, if that is because the wanted variable is missing. */
  absence(): string | undefined {
    return this.name === undefined && this.seen.size > 0
      ? unknownName("variable", this.wanted, [...this.seen])
      : undefined;
  }
}
