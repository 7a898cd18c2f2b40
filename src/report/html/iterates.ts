import { MOST_ROWS } from "../../results/evidence.js";
import type { Counterexample } from "../../results/report.js";
import { iterateTable } from "../iterate-table.js";
import { html, type Markup } from "./markup.js";
import { typeset } from "./typeset.js";

const MOST_ENTRIES = 6;
const ROWS_UNFOLDED = 12;

/** The iterates up to the failure. Of a long run, all but the last few start folded. */
export function iteratesBlock(counterexample: Counterexample): Markup | undefined {
  const iterates = iterateTable(counterexample, MOST_ROWS, MOST_ENTRIES);
  if (iterates === undefined) return undefined;
  const { head, rows, first } = iterates;
  const row = ({ cells, fails }: (typeof rows)[number]): Markup =>
    html`<tr${fails && html` class="fails"`}>${cells.map((cell) => html`<td>${cell}</td>`)}<td>${fails && "fails"}</td></tr>`;
  const table = (shown: typeof rows): Markup => html`<div class="wide"><table class="iterates">
    <thead><tr>${head.map((title) => html`<th>${typeset(title)}</th>`)}<td></td></tr></thead>
    <tbody>${shown.map(row)}</tbody>
  </table></div>`;
  const earlier = rows.slice(0, -ROWS_UNFOLDED);
  return html`<h4>The iterates${first !== 1 && `, from k = ${first}; replay --trace writes them all`}</h4>
    ${earlier.length > 0 && html`<details><summary>The ${earlier.length} before these</summary>${table(earlier)}</details>`}
    ${table(rows.slice(-ROWS_UNFOLDED))}`;
}
