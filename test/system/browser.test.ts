import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { HOSTILE } from "../report/samples.js";

const COMMAND = fileURLToPath(new URL("../../dist/src/cli/bin.js", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "fejer-browser-"));
const PHONE = 360;
const DESKTOP = 1100;
/** With a word too long for any line, and characters that XML cannot hold. */
const NAME = `${HOSTILE}${"w".repeat(80)}\0\x1b\ufffe\ud800`;

const SOLVER = `export default {
  name: ${JSON.stringify(NAME)}, promises: "fejer", accepts: "sets",
  solve({ start }, harness) {
    console.log(${JSON.stringify(NAME)});
    const { values, normals } = harness.evaluate("f", start);
    const index = values.findIndex((value) => value > 0);
    if (index >= 0) harness.iterate(start.map((entry, i) => entry - 3 * values[index] * normals[index][i]));
    return "gave-up";
  },
};`;
const INSTANCE = {
  A: [[1, 1]],
  f: [{ set: { kind: "ball", center: [0, 0], radius: 2 } }, { set: { kind: "halfspace", normal: [1, 0], offset: 0 } }],
  g: [{ set: { kind: "hyperplane", normal: [1], offset: 0 } }],
  start: [3, 4],
};

/** Each page: the command that writes it, and its exit status. Later ones read what earlier ones saved. */
const RUNS: Record<string, [command: string, status: number]> = {
  check: ["check --seed 2 --cases 60 --workers 1 --no-save", 0],
  hostile: ["check --seed 1 --cases 20 --solver solver.mjs --no-save", 1],
  explore: ["explore --claim lemma-3.1-i --drop quasi-convexity --seed 1 --cases 200 --out saved", 1],
  conjecture: [
    "explore --conjecture sum(j,1,k,norm(x(j+1)-x(j)))/sqrt(n)<=1.2*d(1) --assuming n==2 --seed 1 --out long",
    1,
  ],
  threshold: ["explore --claim lemma-3.1-ii --threshold stepsize --seed 1 --cases 200 --no-save", 1],
  replay: ["replay saved", 1],
  audit: ["audit instance.json trace.csv --promises fejer", 0],
  merge: ["merge shard.json", 3],
  silent: ["check --solver-cmd true --no-save", 3],
};
const PAGES = Object.keys(RUNS);

function fejer(command: string, status: number): string {
  const result = spawnSync(process.execPath, [COMMAND, ...command.split(" ")], { cwd: folder, encoding: "utf8" });
  expect(result.status, `fejer ${command}\n${result.stderr}`).toBe(status);
  return result.stdout;
}

function findChromium(): string {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((directory) => ["chromium", "chromium-browser"].map((name) => join(directory, name)));
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (found === undefined) throw new Error("Chromium is needed: put chromium on PATH, or set CHROMIUM to its path");
  return found;
}

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
  writeFileSync(join(folder, "solver.mjs"), SOLVER);
  writeFileSync(join(folder, "instance.json"), JSON.stringify(INSTANCE));
  fejer("solve instance.json --trace trace.csv", 0);
  writeFileSync(
    join(folder, "shard.json"),
    fejer("check --seed 1 --cases 20 --shard 1/2 --workers 1 --json --no-save", 0),
  );
  for (const [name, [command, status]] of Object.entries(RUNS))
    fejer(`${command} --html ${name}.html --junit ${name}.xml`, status);
});
afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

/** Looks at a page with everything unfolded. It must load nothing but itself, and break no rule of its policy. */
async function visit<T>(
  name: string,
  width: number,
  colorScheme: "light" | "dark",
  look: (page: Page) => Promise<T>,
): Promise<T> {
  const page = await browser.newPage({ viewport: { width, height: 800 }, colorScheme, offline: true });
  const url = pathToFileURL(join(folder, `${name}.html`)).href;
  const events: string[] = [];
  page.on("request", (request) => events.push(request.url()));
  page.on("console", (message) => events.push(message.text()));
  try {
    await page.goto(url);
    await page.evaluate(() => {
      for (const details of document.querySelectorAll("details")) details.open = true;
    });
    const seen = await look(page);
    expect(events).toEqual([url]);
    return seen;
  } finally {
    await page.close();
  }
}

/** Runs in the page: WCAG's luminance of the background, and the least contrast of any text with what is behind it. */
function measureColours(): { luminance: number; contrast: number } {
  const luminanceOf = (colour: string): number => {
    const [red, green, blue] = (colour.match(/[\d.]+/g) ?? [])
      .map((channel) => Number(channel) / 255)
      .map((channel) => (channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  };
  const behind = (element: Element): number => {
    const colour = getComputedStyle(element).backgroundColor;
    return colour === "rgba(0, 0, 0, 0)" && element.parentElement ? behind(element.parentElement) : luminanceOf(colour);
  };
  const contrasts = [...document.body.querySelectorAll("*")]
    .filter(({ childNodes }) => [...childNodes].some((node) => node instanceof Text && node.data.trim() !== ""))
    .map((element) => {
      const { color, fill } = getComputedStyle(element);
      const pair = [luminanceOf(element instanceof SVGElement ? fill : color), behind(element)];
      return (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05);
    });
  return { luminance: behind(document.body), contrast: Math.min(...contrasts) };
}

/** Runs in the page: how far anything reaches to either side, and the smallest text of a chart, in pixels. */
function measureLayout(): { left: number; right: number; chartText: number } {
  const labels = [...document.querySelectorAll<SVGTextElement>(".chart text:not(.halo *)")];
  const boxes = labels.map((label) => label.getBoundingClientRect());
  const sizes = labels.map(
    (label) => Number.parseFloat(getComputedStyle(label).fontSize) * (label.getScreenCTM()?.a ?? 0),
  );
  return {
    left: Math.min(0, ...boxes.map(({ left }) => left)),
    right: Math.max(document.documentElement.scrollWidth, ...boxes.map(({ right }) => right)),
    chartText: Math.min(100, ...sizes),
  };
}

function parseJunit(name: string): Promise<{ broken: boolean; red: number; solver?: string | null; failure: string }> {
  return visit(name, DESKTOP, "light", (page) =>
    page.evaluate(
      (source) => {
        const xml = new DOMParser().parseFromString(source, "application/xml");
        return {
          broken: xml.querySelector("parsererror, script, img") !== null,
          red: xml.querySelectorAll("failure, error").length,
          solver: xml.querySelector('property[name="solver"]')?.getAttribute("value"),
          failure: xml.querySelector("failure")?.textContent ?? "",
        };
      },
      readFileSync(join(folder, `${name}.xml`), "utf8"),
    ),
  );
}

describe.each(PAGES)("the report of %s", (name) => {
  it("fits a phone and a desktop, with legible charts", async () => {
    for (const width of [PHONE, 780, DESKTOP]) {
      const { left, right, chartText } = await visit(name, width, "light", (page) => page.evaluate(measureLayout));
      expect([left, right]).toEqual([0, width]);
      expect(chartText).toBeGreaterThanOrEqual(10);
    }
  });

  it("is light or dark as the reader prefers, with enough contrast in both", async () => {
    const light = await visit(name, DESKTOP, "light", (page) => page.evaluate(measureColours));
    const dark = await visit(name, DESKTOP, "dark", (page) => page.evaluate(measureColours));
    expect(light.luminance).toBeGreaterThan(0.8);
    expect(dark.luminance).toBeLessThan(0.05);
    expect(Math.min(light.contrast, dark.contrast)).toBeGreaterThanOrEqual(4.5);
  });

  it("has well-formed JUnit XML, which is green only for exit status 0", async () => {
    const { broken, red } = await parseJunit(name);
    expect(broken).toBe(false);
    expect(red === 0).toBe(RUNS[name][1] === 0);
  });
});

describe("a hostile solver's name and output", () => {
  it("stay text in the page", () =>
    visit("hostile", DESKTOP, "light", async (page) => {
      expect(await page.locator("script, img").count()).toBe(0);
      expect(await page.title()).toContain(HOSTILE);
      expect(await page.locator(".headline").textContent()).toContain(HOSTILE);
      expect(await page.locator(".output").first().textContent()).toContain(HOSTILE);
    }));

  it("stay text in the JUnit XML", async () => {
    const { solver, failure } = await parseJunit("hostile");
    expect(solver).toContain(HOSTILE);
    expect(failure).toContain(HOSTILE);
  });
});

it("a formula is typeset: its numerator stands above its denominator", () =>
  visit("conjecture", DESKTOP, "light", async (page) => {
    const [above, below] = await page
      .locator(".inequality mfrac > *")
      .evaluateAll((parts) => parts.map((part) => part.getBoundingClientRect().toJSON()));
    expect(above.height).toBeGreaterThan(10);
    expect(above.bottom).toBeLessThanOrEqual(below.top);
  }));

it("the picture of replay --svg opens alone, in colour, with its sets clipped and its words inside it", async () => {
  fejer("replay long --svg figure.svg", 1);
  const page = await browser.newPage({ offline: true });
  await page.goto(pathToFileURL(join(folder, "figure.svg")).href);
  const seen = await page.evaluate(() => {
    const whole = document.documentElement.getBoundingClientRect();
    const boxes = [...document.querySelectorAll("text")].map((text) => text.getBoundingClientRect());
    return {
      broken: document.querySelector("parsererror") !== null,
      clips: document.querySelector("clipPath") instanceof SVGClipPathElement,
      ending: getComputedStyle(document.querySelector(".ending path") as Element).stroke,
      outside: boxes.filter((box) => box.left < 0 || box.right > whole.right || box.bottom > whole.bottom).length,
    };
  });
  await page.close();
  expect(seen).toEqual({ broken: false, clips: true, ending: "rgb(184, 38, 28)", outside: 0 });
});

describe("charts", () => {
  it.each([
    ["check", "#envelopes .series path", 6],
    ["check", "#controls .series path", 8],
    ["audit", "#envelopes .series path", 3],
    ["threshold", "#search .series path", 1],
    ["conjecture", "#failures .region path", 1],
    ["explore", "#failures .ending path", 1],
    ["hostile", "#failures .region rect", 1],
  ])("of %s have marks at %s", async (name, selector, least) => {
    const sizes = await visit(name, DESKTOP, "light", (page) =>
      page.locator(selector).evaluateAll((marks) => marks.map((mark) => mark.getBoundingClientRect().width)),
    );
    expect(sizes.filter((width) => width > 10).length).toBeGreaterThanOrEqual(least);
  });
});
