// Times whole processes, which take turns so that a change in the machine's load meets them all.
import { spawnSync } from "node:child_process";

// Node parses these certificates at every start, which would be counted against each Node program.
delete process.env.NODE_EXTRA_CA_CERTS;

/** The time of the whole process unless it reports its own, and its peak memory by GNU time. */
function measure(command, isWall) {
  const start = performance.now();
  const { status, stderr, error } = spawnSync("time", ["-f", "used %U %S %M", ...command], {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  const wall = (performance.now() - start) / 1000;
  // A checker that finds faults exits 1.
  if (status !== 0 && !(status === 1 && command.includes("--rules")))
    throw error ?? new Error(`${command.join(" ")} failed: ${stderr.slice(-500)}`);
  const [user, system, kilobytes] = /used (\S+) (\S+) (\d+)\s*$/.exec(stderr).slice(1).map(Number);
  const reported = /^seconds (\S+)/m.exec(stderr)?.[1];
  return {
    seconds: Number(reported ?? (isWall ? wall : user + system)),
    megabytes: kilobytes * 1.024e-3,
  };
}

/** Runs each command once in every round. Gives for each its seconds by round, and its peak memory. */
export function timeInTurn(commands, rounds, isWall) {
  const results = commands.map(() => ({ seconds: [], megabytes: 0 }));
  for (let round = 0; round < rounds; round++) {
    commands.forEach((command, at) => {
      const { seconds, megabytes } = measure(command, isWall);
      results[at].seconds.push(seconds);
      results[at].megabytes = Math.max(results[at].megabytes, megabytes);
    });
  }
  return results;
}

/** The median of some numbers, with the least and the most. */
export function spreadOf(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return { median: sorted[sorted.length >> 1], least: sorted[0], most: sorted.at(-1) };
}

/** How many times as long `a` took as `b`. Only times of the same round are compared. */
export function ratioOf(a, b) {
  return spreadOf(a.seconds.map((seconds, round) => seconds / b.seconds[round]));
}
