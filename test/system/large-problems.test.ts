import { beforeAll, test } from "vitest";
import { followPage } from "./follow-page.js";
import { requirePython } from "./workspace.js";

beforeAll(requirePython);

test("sparse recovery and the tomography scan end as their page says", () => followPage("large-problems.md"));
