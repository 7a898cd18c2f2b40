import { parseHTML } from "linkedom";

export function parse(markup: { toString(): string }): Document {
  const source = markup.toString();
  return parseHTML(source.startsWith("<!doctype") ? source : `<html><body>${source}</body></html>`).document;
}

export function all(root: ParentNode, selector: string): Element[] {
  return [...root.querySelectorAll(selector)];
}

export function textOf(root: ParentNode, selector: string): string {
  return all(root, selector)
    .map((element) => element.textContent)
    .join("\n");
}
