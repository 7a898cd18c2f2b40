import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { TOPICS } from "../../src/claim/claim.js";
import { check } from "../../src/index.js";
import { BUILT_IN_CLAIMS } from "../../src/plan/catalogue.js";
import { ROOT } from "../support.js";

test("each claim is in the folder of its topic", async () => {
  const found = [];
  for (const topic of TOPICS) {
    for (const file of readdirSync(`${ROOT}properties/${topic}`)) {
      const exported = Object.values(await import(`../../properties/${topic}/${file.replace(/\.ts$/, "")}.ts`));
      found.push(...exported.filter((item) => BUILT_IN_CLAIMS.includes(item)).map(({ id }) => [id, topic]));
    }
  }
  expect(found.sort()).toEqual(BUILT_IN_CLAIMS.map(({ id, topic }) => [id, topic]).sort());
});

test("each has a short title of its own, which the report carries with the topic", async () => {
  const titles = BUILT_IN_CLAIMS.map(({ title }) => title);
  expect(new Set(titles).size).toBe(titles.length);
  expect(titles.filter((title) => title.length < 8 || title.length > 60)).toEqual([]);
  const { claims } = await check({ seed: 1, cases: 1, claims: ["lemma-3.1-i"] });
  expect(claims[0]).toMatchObject({
    topic: "fejer-decrease",
    title: BUILT_IN_CLAIMS.find(({ id }) => id === "lemma-3.1-i").title,
  });
});
