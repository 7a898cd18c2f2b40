/** @module-tag sweep */

/** The limits on a solver's output leave room for the size of the case. */

import { expect, test } from "vitest";
import { Conversation } from "../../src/adapters/conversation.js";

/** Runs a script as the solver of a case, and gives its first message. `serve` sends what follows the case. */
async function firstMessage(script, task, size, serve = () => {}) {
  const conversation = new Conversation([process.execPath, "-e", `${script}; setInterval(() => {}, 1000)`]);
  try {
    conversation.child.startCase(task, size);
    serve(conversation.child);
    return await conversation.listen(60, (message) => message);
  } finally {
    conversation.child.kill();
  }
}

const DONE = `console.log("loading"); console.log('{"type":"done"}')`;
const text = (mebibytes) => ({ text: "x".repeat(mebibytes * 2 ** 20) });

test("a large case or reply that is not yet read is not the solver's output", async () => {
  expect(await firstMessage(DONE, text(65), 1)).toEqual({ type: "done" });
  expect(await firstMessage(DONE, {}, 1, (child) => child.send(text(65)))).toEqual({ type: "done" });
});

test("replies that pile up unread are", async () => {
  const pile = (child) => {
    for (let i = 0; i < 70; i++) child.send(text(1));
  };
  await expect(firstMessage(DONE, {}, 1, pile)).rejects.toThrow("its output does not end");
});

test("a line may hold an iterate of 900,000 unknowns only if the case has them", async () => {
  const script = `console.log(JSON.stringify({ type: "iterate", x: new Array(900000).fill(-1 / 3e9) }))`;
  expect((await firstMessage(script, {}, 900_000)).x).toHaveLength(900_000);
  await expect(firstMessage(script, {}, 2)).rejects.toThrow("a line of more than 16777728 characters");
});
