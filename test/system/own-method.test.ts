import { beforeAll, test } from "vitest";
import { followPage } from "./follow-page.js";
import { requirePython } from "./workspace.js";

beforeAll(requirePython);

test("an inertial method goes from init to a refuted conjecture, a threshold and a Lyapunov function", () =>
  followPage("own-method.md"));
