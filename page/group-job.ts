/** A job over all records, whose groups follow hand edits without running it on all of them again. */
import { JobRunner } from "./job-runner.js";
import type { LoadedInput } from "./loaded-input.js";
import type { Failure, JobInput, RecordGroup, Records } from "./messages.js";
import { RecordGroups } from "./record-groups.js";

const TYPING_PAUSE = 200;

export interface GroupListener {
  change(): void;
  /** The run over all records has ended. */
  end(failure: Failure | undefined): void;
}

export class GroupJob<Name extends "check" | "dryRun"> {
  groups = new RecordGroups();
  private readonly whole: JobRunner<"check" | "dryRun">;
  private readonly part: JobRunner<"check" | "dryRun">;
  private request: ((only?: number[]) => JobInput<Name>) | undefined;
  private readonly edited = new Set<number>();
  private typing: ReturnType<typeof setTimeout> | undefined;

  constructor(
    name: Name,
    private readonly listener: GroupListener,
  ) {
    [this.whole, this.part] = [new JobRunner(name), new JobRunner(name)];
  }

  start(loaded: LoadedInput, settings: Omit<JobInput<Name>, keyof Records>): void {
    this.stop();
    this.request = (only) => ({ ...settings, ...loaded.records(only) }) as JobInput<Name>;
    this.whole.run(this.request(), {
      answer: (update) => {
        this.groups.add(update);
        this.listener.change();
      },
      end: (failure) => this.listener.end(failure),
    });
  }

  /** Forgets the groups too. */
  stop(): void {
    this.whole.cancel();
    this.part.cancel();
    clearTimeout(this.typing);
    this.edited.clear();
    [this.groups, this.request] = [new RecordGroups(), undefined];
  }

  /** Looks at an edited record again, when the typing pauses. */
  follow(number: number): void {
    const { request } = this;
    if (!request) return;
    this.edited.add(number);
    this.part.cancel();
    clearTimeout(this.typing);
    this.typing = setTimeout(() => {
      const [numbers, groups]: [number[], RecordGroup[]] = [[...this.edited], []];
      this.part.run(request(numbers), {
        answer: (update) => groups.push(...update.groups),
        end: (failure) => {
          if (failure) return;
          this.edited.clear();
          this.groups.replace(numbers, groups);
          this.listener.change();
        },
      });
    }, TYPING_PAUSE);
  }
}
