/** Pairs the equal items of two lists. Each pair is a position in the one and in the other. */
export type Pair = readonly [a: number, b: number];

/**
 * The nth copy of a key is tried against this many copies on either side of the other list's nth.
 * That bounds the work on thousands of equal fields, and is exact for keys with fewer copies.
 */
const REACH = 64;

interface Link {
  readonly pair: Pair;
  readonly previous: Link | undefined;
}

/** As many pairs as can be had without two of them crossing (after Hunt and Szymanski). */
export function pairInOrder(a: readonly string[], b: readonly string[]): Pair[] {
  const pairs: Pair[] = [];
  let [start, endA, endB] = [0, a.length, b.length];
  for (; start < endA && start < endB && a[start] === b[start]; start++) pairs.push([start, start]);
  while (endA > start && endB > start && a[endA - 1] === b[endB - 1]) pairs.push([--endA, --endB]);

  const copies = copiesOf(b, start, endB);
  // For each length, the chain of pairs that ends earliest in `b`.
  const chains: Link[] = [];
  for (let at = start; at < endA; at++) {
    const copy = copies.get(a[at]!);
    if (!copy) continue;
    const nth = Math.min(copy.seen++, copy.places.length);
    // Backwards, so that no chain takes two partners for one item.
    for (const place of copy.places.slice(Math.max(0, nth - REACH), nth + REACH).reverse()) {
      const length = countEndingBefore(chains, place);
      if (chains[length]?.pair[1] !== place)
        chains[length] = { pair: [at, place], previous: chains[length - 1] };
    }
  }
  for (let link = chains.at(-1); link; link = link.previous) pairs.push(link.pair);
  return pairs.sort(([x], [y]) => x - y);
}

/** The nth copy of each key with the nth in the other list, wherever that stands. */
export function pairAnywhere(a: readonly string[], b: readonly string[]): Pair[] {
  const copies = copiesOf(b, 0, b.length);
  return a.flatMap((key, at): Pair[] => {
    const copy = copies.get(key);
    const place = copy?.places[copy.seen++];
    return place === undefined ? [] : [[at, place]];
  });
}

function copiesOf(keys: readonly string[], start: number, end: number) {
  const copies = new Map<string, { places: number[]; seen: number }>();
  for (let at = start; at < end; at++) {
    const copy = copies.get(keys[at]!);
    if (copy) copy.places.push(at);
    else copies.set(keys[at]!, { places: [at], seen: 0 });
  }
  return copies;
}

function countEndingBefore(chains: readonly Link[], place: number): number {
  let [low, high] = [0, chains.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (chains[middle]!.pair[1] < place) low = middle + 1;
    else high = middle;
  }
  return low;
}
