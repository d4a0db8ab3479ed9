// Runs marchub beside its peers, and prints Markdown tables. docs/performance.md has the method.
//   npm run bench [-- PATTERN]      RUNS=3 sets the number of rounds
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { TABLES } from "./jobs.js";

const RUNS = Number(process.env.RUNS ?? 3);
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
  if (status !== 0 && !(status === 1 && /validate|lint/.test(command.join())))
    throw error ?? new Error(`${command.join(" ")} failed: ${stderr.slice(-500)}`);
  const [user, system, kilobytes] = /used (\S+) (\S+) (\d+)\s*$/.exec(stderr).slice(1).map(Number);
  const reported = /^seconds (\S+)/m.exec(stderr)?.[1];
  return {
    seconds: Number(reported ?? (isWall ? wall : user + system)),
    megabytes: kilobytes * 1.024e-3,
  };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const time = (seconds) =>
  seconds < 0.2 ? `${Math.round(1000 * seconds)} ms` : `${seconds.toFixed(2)} s`;
const samples = new Map();

/** The two take turns. A peer that an earlier job has timed runs once more, and its latest times count. */
function compare(own, peer, rounds, isWall) {
  const key = `${isWall}${peer}`;
  const [mine, theirs] = [[], samples.get(key)?.slice(1) ?? []];
  while (mine.length < rounds) {
    mine.push(measure(own, isWall));
    if (theirs.length < rounds) theirs.push(measure(peer, isWall).seconds);
  }
  samples.set(key, theirs);
  const peak = Math.max(...mine.map(({ megabytes }) => megabytes));
  return { mine: median(mine.map(({ seconds }) => seconds)), theirs: median(theirs), peak };
}

function recordsIn([node, cli, ...args]) {
  return Number(spawnSync(node, [cli, "count", args.at(-3)], { encoding: "utf8" }).stdout);
}

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const pattern = new RegExp(process.argv[2] ?? "", "i");

console.log(
  `${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}, median of ${RUNS} runs`,
);
for (const { title, jobs, isWall, isCost, hasRate } of TABLES) {
  const chosen = jobs.filter(([name]) => pattern.test(`${title}: ${name}`));
  if (chosen.length === 0) continue;
  console.log(`\n### ${title}\n`);
  const last = [isCost ? "Cost" : "Speed", ...(hasRate ? ["Records a second"] : [])];
  row("Job", "marchub", "Peak memory", "Peer", "Peer's time", ...last);
  row("---", "--:", "--:", "---", "--:", ...last.map(() => "--:"));
  for (const [name, [, own], [label, peer]] of chosen) {
    const rounds = name.startsWith("Start-up") ? 8 * RUNS : RUNS;
    const { mine, theirs, peak } = compare(own(), peer(), rounds, isWall);
    const ratio = isCost ? mine / theirs : theirs / mine;
    const rate = hasRate
      ? [Number((recordsIn(own()) / mine).toPrecision(2)).toLocaleString("en")]
      : [];
    const speed = `${ratio.toFixed(ratio < 1 ? 2 : 1)}×`;
    row(
      name,
      time(mine),
      `${Math.round(peak)} MB`,
      isCost ? label : `\`${label}\``,
      time(theirs),
      speed,
      ...rate,
    );
  }
}
