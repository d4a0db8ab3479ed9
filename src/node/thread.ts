import type { Worker } from "node:worker_threads";
import type { Block, BlockResult } from "./worker.js";

export interface Work {
  readonly result: Promise<BlockResult>;
  isDone: boolean;
}

/** A worker that answers its blocks in order. If it dies, every block that it owes fails. */
export class Thread {
  private readonly worker: Worker;
  private readonly owed: {
    resolve: (result: BlockResult) => void;
    reject: (error: Error) => void;
  }[] = [];
  private death: Error | undefined;

  constructor(worker: Worker) {
    this.worker = worker;
    this.worker.on("message", (result: BlockResult) => this.owed.shift()?.resolve(result));
    this.worker.on("error", (error) => this.die(error.message));
    this.worker.on("exit", (code) => this.die(`exit code ${code}`));
  }

  convert(block: Block): Work {
    const result = new Promise<BlockResult>((resolve, reject) =>
      this.death ? reject(this.death) : this.owed.push({ resolve, reject }),
    );
    const work = { result, isDone: false };
    // The run may end before this block's turn comes, and then nobody asks how it went.
    const finish = () => (work.isDone = true);
    result.then(finish, finish);
    this.worker.postMessage(block, block.buffer ? [block.buffer] : []);
    return work;
  }

  stop(): Promise<number> {
    return this.worker.terminate();
  }

  private die(cause: string): void {
    this.death ??= new Error(
      `a worker thread died (${cause}); --threads 1 converts without workers`,
    );
    for (const { reject } of this.owed.splice(0)) reject(this.death);
  }
}
