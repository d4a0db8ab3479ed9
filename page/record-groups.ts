/** The groups of records that a job has found so far. */
import type { GroupUpdate, RecordGroup } from "./messages.js";

export class RecordGroups {
  progress = 0;
  private readonly byKey = new Map<string, RecordGroup>();
  /** Records that have been looked at again since an edit. The job's word on them is outdated. */
  private readonly replaced = new Set<number>();

  add({ progress, groups }: GroupUpdate): void {
    this.progress = progress;
    for (const group of groups) {
      const numbers = group.numbers.filter((number) => !this.replaced.has(number));
      this.merge({ ...group, numbers });
    }
  }

  /** Takes these records out of their groups, and puts them into `groups`. */
  replace(numbers: readonly number[], groups: readonly RecordGroup[]): void {
    const outdated = new Set(numbers);
    for (const number of numbers) this.replaced.add(number);
    for (const [key, group] of this.byKey)
      this.byKey.set(key, {
        ...group,
        numbers: group.numbers.filter((each) => !outdated.has(each)),
      });
    for (const group of groups) this.merge(group);
  }

  numbers(key: string): readonly number[] {
    return this.byKey.get(key)?.numbers ?? [];
  }

  /** Those that are meant for a list. */
  get labelled(): RecordGroup[] {
    return [...this.byKey.values()].filter(({ label }) => label !== "");
  }

  private merge(group: RecordGroup): void {
    const known = this.byKey.get(group.key);
    if (!known) return void this.byKey.set(group.key, group);
    const isInOrder = !(group.numbers[0]! < known.numbers.at(-1)!);
    for (const number of group.numbers) known.numbers.push(number);
    if (!isInOrder) known.numbers.sort((a, b) => a - b);
  }
}
