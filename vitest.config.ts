import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^fejer$/, replacement: source("./src/index.ts") },
      { find: /^fejer\/vitest$/, replacement: source("./src/vitest.ts") },
    ],
  },
  test: {
    // test/system needs Python, Octave, Chromium or GNU parallel: see vitest.system.config.ts.
    include: ["test/**/*.test.ts"],
    exclude: ["test/system/**"],
    tags: [
      { name: "sweep", description: "It tries many cases or waits out a time limit. `npm run test:sweeps` runs it." },
    ],
    setupFiles: ["test/setup.ts"],
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    coverage: {
      provider: "v8",
      include: ["src/**/*.ts", "properties/**/*.ts", "generators/**/*.ts"],
      reporter: ["text-summary", "html", "json-summary"],
      thresholds: { lines: 90 },
    },
  },
});
