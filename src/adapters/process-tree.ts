/** Starts and ends a process together with all that it starts. Nothing here touches this process's own signals. */

import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import crossSpawn from "cross-spawn";
import { plainWords } from "./shell.js";

/** A shell command, or a program with its arguments. */
export type Launch = string | readonly [program: string, ...args: string[]];

interface ProcessTree {
  root: ChildProcessWithoutNullStreams;
  kill(): void;
}

/** Waits for the end of its input, and kills the group that it was given. */
const WATCHDOG = 'read line; kill -s KILL -- "-$1"';

/**
 * The tree is a process group. No handler runs if the harness is killed outright or its thread is terminated, but the
 * system closes its pipes however it ends. So a watchdog at the far end of a pipe kills the group then. The watchdog
 * has a session of its own, out of reach of a signal sent to the harness's whole group.
 */
function startOnPosix(launch: Launch): ProcessTree {
  const root =
    typeof launch === "string"
      ? spawn(launch, { detached: true, shell: true })
      : spawn(launch[0], launch.slice(1), { detached: true });
  const { pid } = root;
  if (pid === undefined) return { root, kill: () => {} };
  const watchdog = spawn("/bin/sh", ["-c", WATCHDOG, "fejer-warden", String(pid)], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  // Without a watchdog the solver still runs, and `kill` still ends it.
  watchdog.on("error", () => {});
  const kill = (): void => {
    try {
      process.kill(-pid, "SIGKILL");
    } catch {
      // The whole group has gone already.
    }
    watchdog.kill("SIGKILL");
  };
  return { root, kill };
}

/**
 * Windows has no process groups, so taskkill walks the tree instead. The system ends Node's direct children together
 * with Node, but not their children, so a command is started without cmd.exe in between wherever it can be.
 */
function startOnWindows(launch: Launch): ProcessTree {
  const words = typeof launch === "string" ? plainWords(launch) : launch;
  const options = { windowsHide: true };
  const root =
    words === undefined
      ? spawn(launch as string, { ...options, shell: true })
      : (crossSpawn(words[0], words.slice(1), options) as ChildProcessWithoutNullStreams);
  const kill = (): void => {
    // The id of a process that has ended may be another's by now.
    if (root.pid === undefined || root.exitCode !== null || root.signalCode !== null) return;
    spawnSync("taskkill", ["/pid", String(root.pid), "/t", "/f"], { ...options, stdio: "ignore" });
    root.kill();
  };
  return { root, kill };
}

export function startTree(launch: Launch, platform: NodeJS.Platform = process.platform): ProcessTree {
  return platform === "win32" ? startOnWindows(launch) : startOnPosix(launch);
}
