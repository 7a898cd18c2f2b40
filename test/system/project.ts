import { packageFile } from "../../src/adapters/package-files.js";
import { Workspace } from "./workspace.js";

export const JITI = `"${packageFile("node_modules", ".bin", "jiti")}"`;

/** A workspace whose programs can import the built package, and what its examples import beside it. */
export function projectWithFejer(): Workspace {
  const workspace = new Workspace();
  workspace.write("package.json", '{ "type": "module" }');
  const beside = ["fast-check", "ml-matrix", "@types"].map((name) => `"${packageFile("node_modules", name)}"`);
  workspace.shell(
    `mkdir node_modules; ln -s "${packageFile()}" node_modules/fejer; ln -s ${beside.join(" ")} node_modules`,
  );
  return workspace;
}
