/** Edits between two words, where swapping two neighbouring letters counts as one. */
function editDistance(a: string, b: string): number {
  let beforePrevious: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], beforePrevious[j - 2] + 1);
    }
    beforePrevious = previous;
    previous = row;
  }
  return previous[b.length];
}

const SHORTEST_FRAGMENT = 3;

/** The known name that `name` most likely stands for: a misspelling of it, else a longer or shorter form. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  const allowedEdits = Math.max(1, Math.round(wanted.length / 3));
  let best: { name: string; rank: number } | undefined;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const [shorter, longer] = lower.length < wanted.length ? [lower, wanted] : [wanted, lower];
    const distance = editDistance(wanted, lower);
    const related = distance <= allowedEdits || (shorter.length >= SHORTEST_FRAGMENT && longer.includes(shorter));
    if (related && (!best || distance < best.rank)) best = { name: candidate, rank: distance };
  }
  return best?.name;
}

/** The end of a message about an unknown name: `; did you mean 'x'?`, or nothing when no known name is near. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const nearest = nearestName(name, known);
  return nearest === undefined ? "" : `; did you mean '${nearest}'?`;
}
