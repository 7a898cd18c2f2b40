import { printable } from "../terminal.js";

/** HTML that is safe as it stands. Outside this file it comes only from `html` and `trusted`. */
class Markup {
  constructor(private readonly source: string) {}

  toString(): string {
    return this.source;
  }
}

export type { Markup };

/** `false` and `undefined` leave nothing, so that `condition && html`…`` works. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

function render(content: Content): string {
  if (content instanceof Markup) return content.toString();
  if (content === false || content === undefined) return "";
  if (Array.isArray(content)) return content.map(render).join("");
  return printable(String(content)).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A template that escapes whatever is put in it, as text or in a quoted attribute, unless that is markup already. */
export function html(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.map((literal, i) => literal.replace(/\n\s*/g, "\n") + render(contents[i])).join(""));
}

/** Only for the stylesheet and the charts, which hold no text from a report, and for the MathML of a parsed formula. */
export function trusted(source: string): Markup {
  return new Markup(source);
}
