import { createHash } from "node:crypto";
import { type Content, html, trusted } from "./markup.js";
import { STYLESHEET } from "./stylesheet.js";

/** No script runs and nothing loads, whatever the page holds. */
const POLICY = [
  "default-src 'none'",
  `style-src 'sha256-${createHash("sha256").update(STYLESHEET).digest("base64")}'`,
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

export function page(title: string, header: Content, sections: Content): string {
  return html`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${POLICY}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${title}</title>
      <style>${trusted(STYLESHEET)}</style>
    </head>
    <body>
      ${header}
      <main>${sections}</main>
    </body>
    </html>
  `.toString();
}
