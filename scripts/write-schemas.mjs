// Writes the JSON Schemas from the built zod schemas: npm run build && node scripts/write-schemas.mjs [FOLDER]

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { instanceSchema, referenceSchema } from "../dist/src/formats/instance-schema.js";
import { protocolSchema } from "../dist/src/formats/protocol-schema.js";
import { counterexampleSchema, reportSchema } from "../dist/src/formats/result-schemas.js";

const SCHEMAS = {
  instance: instanceSchema,
  protocol: protocolSchema,
  counterexample: counterexampleSchema,
  report: reportSchema,
};

const isNumeric = (schema) =>
  schema.type === "number" || (schema.items ? isNumeric(schema.items) : (schema.anyOf?.some(isNumeric) ?? false));

/** In an instance file, and nowhere else, a reference may stand for any number, vector or matrix. */
function allowReferences(node) {
  if (typeof node !== "object" || node === null) return;
  for (const child of Object.values(node)) allowReferences(child);
  for (const [key, { description, ...schema }] of Object.entries(node.properties ?? {})) {
    if (isNumeric(schema)) node.properties[key] = { description, anyOf: [schema, { $ref: "#/$defs/reference" }] };
  }
}

const folder = process.argv[2] ?? fileURLToPath(new URL("../schemas", import.meta.url));
mkdirSync(folder, { recursive: true });
for (const [name, schema] of Object.entries(SCHEMAS)) {
  const { $schema, ...body } = z.toJSONSchema(schema, { io: "input" });
  if (schema === instanceSchema) {
    allowReferences(body);
    body.$defs.reference = { ...z.toJSONSchema(referenceSchema), $schema: undefined };
  }
  const document = { $schema, title: `fejer ${name}`, ...body };
  writeFileSync(join(folder, `${name}.schema.json`), `${JSON.stringify(document, null, 2)}\n`);
}
