import { existsSync } from "node:fs";
import type { Orders } from "./task.js";
import { Thread } from "./thread.js";

/** Starts `count` workers; or none, where their file is not to be had. */
export async function startWorkers(count: number, orders: Orders): Promise<Thread[]> {
  const { Worker } = await import("node:worker_threads");
  // A bundler may have left the worker's file behind.
  const script = new URL("./worker.js", import.meta.url);
  if (!existsSync(script)) return [];
  // Records die young, so a small nursery saves memory and costs no time.
  const settings = {
    workerData: orders,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 12 },
  };
  return Array.from({ length: count }, () => new Thread(new Worker(script, settings)));
}
