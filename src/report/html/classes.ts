import type { Report } from "../../engine/report.js";
import { html, type Markup } from "./markup.js";

/** How many cases fell in each class, grouped by the part of its name before the slash. */
export function classesSection({ classes }: Report): Markup | undefined {
  const groups = new Map<string, Markup[]>();
  for (const name of Object.keys(classes).sort()) {
    const slash = name.indexOf("/");
    const group = slash < 0 ? "other" : name.slice(0, slash);
    const entry = html`<dt>${name.slice(slash + 1)}</dt><dd>${classes[name].toLocaleString("en-US")}</dd>`;
    groups.set(group, [...(groups.get(group) ?? []), entry]);
  }
  if (groups.size === 0) return undefined;
  const lists = [...groups].map(([group, entries]) => html`<div><h4>${group}</h4><dl>${entries}</dl></div>`);
  return html`<section id="classes">
    <details><summary>What the cases covered</summary><div class="classes">${lists}</div></details>
  </section>`;
}
