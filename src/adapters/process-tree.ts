/** Starts and ends a process together with all that it starts. Nothing here touches this process's own signals. */

import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import crossSpawn from "cross-spawn";
import { plainWords } from "./shell.js";

/** A shell command, or a program with its arguments. */
export type Launch = string | readonly [program: string, ...args: string[]];

export interface ProcessTree {
  root: ChildProcessWithoutNullStreams;
  kill(): void;
}

/** Waits for the end of its input, and kills the group that it was given. */
const WARDEN = 'read line; kill -s KILL -- "-$1"';

/**
 * The tree is a process group. No handler runs when we are killed outright or our thread is terminated, but the system
 * closes our pipes however we end, so a warden at the far end of one does the killing then. It has a session of its own,
 * to be out of reach of a signal that is sent to our whole group.
 */
function startOnPosix(launch: Launch): ProcessTree {
  const root =
    typeof launch === "string"
      ? spawn(launch, { detached: true, shell: true })
      : spawn(launch[0], launch.slice(1), { detached: true });
  const { pid } = root;
  if (pid === undefined) return { root, kill: () => {} };
  const warden = spawn("/bin/sh", ["-c", WARDEN, "fejer-warden", String(pid)], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  // Without a warden the solver still runs, and is still killed by us.
  warden.on("error", () => {});
  const kill = (): void => {
    try {
      process.kill(-pid, "SIGKILL");
    } catch {
      // The whole group has gone already.
    }
    warden.kill("SIGKILL");
  };
  return { root, kill };
}

/**
 * Windows has no process groups, and taskkill walks the tree instead. Node's direct children are in a job that the system
 * ends with us, but theirs are not: so a command is started without cmd.exe in between wherever it can be.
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
