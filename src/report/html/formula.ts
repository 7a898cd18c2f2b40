import { parseFormula } from "../../formula/syntax.js";
import { statementOf, toMathML } from "../../formula/typeset.js";
import { InputError } from "../../model/input-error.js";
import type { ClaimReport, Failure } from "../../results/report.js";
import { continued } from "../terminal.js";
import { type Content, html, trusted } from "./markup.js";
import { typeset } from "./typeset.js";

/** A stored report may hold any text as a formula, and then its words must do. */
function unlessMalformed(formula: string | undefined, set: (formula: string) => Content): Content {
  try {
    return formula === undefined ? undefined : set(formula);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The formula stands in place of its own text where the statement has that, and otherwise below the statement. */
export function statementMarkup({ statement, formula }: ClaimReport): Content {
  const withFormula = unlessMalformed(formula, (text) => {
    const plain = statementOf(parseFormula(text, ["<=", ">="]));
    const at = statement.indexOf(plain);
    if (at < 0) return html`${typeset(statement)}<br>${trusted(toMathML(text))}`;
    return [typeset(statement.slice(0, at)), trusted(toMathML(text)), typeset(statement.slice(at + plain.length))];
  });
  return html`<span class="statement">${withFormula ?? typeset(statement)}</span>`;
}

export function inequalityMarkup({ inequality, formula }: Failure): Content {
  return unlessMalformed(formula, (text) => trusted(toMathML(text, true))) ?? typeset(continued(inequality));
}
