import { parseFormula } from "../../formula/syntax.js";
import { statementOf, toMathML } from "../../formula/typeset.js";
import { unlessBadInput } from "../../model/input-error.js";
import type { ClaimReport, Failure } from "../../results/report.js";
import { continued } from "../terminal.js";
import { type Content, html, trusted } from "./markup.js";
import { typeset } from "./typeset.js";

/** A stored report may hold any text as a formula. If the text does not parse, the caller shows the report's words. */
function unlessMalformed(formula: string | undefined, set: (formula: string) => Content): Content {
  return formula === undefined ? undefined : unlessBadInput(() => set(formula));
}

/** The typeset formula replaces its plain text in the statement. If the statement lacks that text, it goes below. */
export function statementMarkup({ statement, formula }: ClaimReport): Content {
  const withFormula = unlessMalformed(formula, (text) => {
    const plain = statementOf(parseFormula(text));
    const at = statement.indexOf(plain);
    if (at < 0) return html`${typeset(statement)}<br>${trusted(toMathML(text))}`;
    return [typeset(statement.slice(0, at)), trusted(toMathML(text)), typeset(statement.slice(at + plain.length))];
  });
  return html`<span class="statement">${withFormula ?? typeset(statement)}</span>`;
}

export function inequalityMarkup({ inequality, formula }: Failure): Content {
  return unlessMalformed(formula, (text) => trusted(toMathML(text, true))) ?? typeset(continued(inequality));
}
