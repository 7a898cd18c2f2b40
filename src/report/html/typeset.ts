import { type Content, html } from "./markup.js";

/** A subscript on a letter that stands alone, as in x_k or d_{k+1}; not part of a name such as my_x or run/a_1.json. */
const SUBSCRIPT = /(?<=(?<![A-Za-z_])\p{L}\p{M}?)_(?:\{([^{}]*)\}|(lo|hi|\d+|\p{L})(?![A-Za-z\d_]|\.[A-Za-z]))/u;
/** An exponent, in brackets that may hold one more pair, or a single letter or number. */
const EXPONENT = /(?<=\S)\^(?:\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}|(\d+(?:\.\d+)?|\p{L})(?![A-Za-z]))/u;
const SCRIPT = new RegExp(`${SUBSCRIPT.source}|${EXPONENT.source}`, "gu");

/** Turns the `x_k` and `d^2` of plain text into HTML subscripts and superscripts. */
export function typeset(text: string): Content {
  const parts: Content[] = [];
  let done = 0;
  for (const { 0: whole, index, ...groups } of text.matchAll(SCRIPT)) {
    const script = typeset(groups[1] ?? groups[2] ?? groups[3] ?? groups[4] ?? groups[5]);
    const tagged = whole.startsWith("_") ? html`<sub>${script}</sub>` : html`<sup>${script}</sup>`;
    parts.push(text.slice(done, index), tagged);
    done = index + whole.length;
  }
  return [parts, text.slice(done)];
}
