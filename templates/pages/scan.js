// A text and its tokens. A *checkpoint* is the scanner's state at a place between two tokens. An
// edit scans again from a checkpoint before it, until it reaches a later one in the same state.
const MARGIN = 100; // No look-behind reads further back, and no line end is longer.

// Where two lists first differ, and where in `old` they last do.
function changedRange(old, changed) {
  const [shorter, shift] = [Math.min(old.length, changed.length), changed.length - old.length];
  let [start, end] = [0, old.length];
  while (start < shorter && old[start] === changed[start]) start++;
  while (old.length - end < shorter - start && old[end - 1] === changed[end - 1 + shift]) end--;
  return [start, end];
}

function scanAlike(one, other) {
  // A pushed mode must be the very same, because an error may point at where it began.
  const isSameMode = one.modes === other.modes || (!one.modes.depth && !other.modes.depth && one.modes.mode === other.modes.mode);
  return isSameMode && one.previous === other.previous && one.layout === other.layout;
}

class Scan extends Scanner {
  constructor(text, spacing = 500) {
    super();
    this.spacing = spacing; // Of the checkpoints.
    this.checkpoints = [this.checkpoint(0)];
    this.edit(text);
  }

  // Gives null within a token or a bracket. The tokens so far depend on the text up to `reach`.
  checkpoint(offset) {
    const { modes, previous, indentation, input } = this;
    if (this.held !== null || indentation?.brackets.length) return null;
    return {
      offset,
      reach: Math.max(input.furthest, offset) + MARGIN,
      lookBack: Math.max(MARGIN, offset - (indentation?.lineStart ?? offset)),
      matchCount: this.matches.length,
      tokenCount: this.tokens.length,
      modes,
      previous,
      layout: indentation?.saved(offset),
    };
  }

  edit(text) {
    const [input, { checkpoints, matches, tokens }] = [new Input(text), this];
    const [start, oldEnd] = changedRange(this.input.points, input.points);
    const shift = input.length - this.input.length;
    const later = checkpoints
      .splice(Math.max(1, firstIndex(checkpoints.length, (index) => checkpoints[index].reach > start)))
      .filter(({ offset, lookBack }) => offset - lookBack >= oldEnd);
    const from = checkpoints.at(-1);
    input.furthest = from.reach - MARGIN;
    this.resume(input, from, matches.slice(0, from.matchCount), tokens.slice(0, from.tokenCount));
    for (let at = from.offset, next = 0; at < input.length; ) {
      while (later[next]?.offset + shift <= at) next++;
      const meeting = (later[next]?.offset ?? Infinity) + shift;
      at = this.run(at, Math.min(at + this.spacing, meeting, input.length));
      const here = this.checkpoint(at);
      if (here && at === meeting && scanAlike(here, later[next])) {
        return this.keep(here, later.slice(next), matches.slice(later[next].matchCount), tokens.slice(later[next].tokenCount));
      }
      if (here) checkpoints.push(here);
    }
    this.finish(input.length);
  }

  // Appends the old checkpoints, matches and tokens after the edit, shifted to start at `here`.
  keep(here, checkpoints, matches, tokens) {
    const first = { ...checkpoints[0] };
    const shift = here.offset - first.offset;
    for (const checkpoint of checkpoints) {
      checkpoint.offset += shift;
      checkpoint.reach = Math.max(checkpoint.reach + shift, here.reach);
      checkpoint.matchCount += here.matchCount - first.matchCount;
      checkpoint.tokenCount += here.tokenCount - first.tokenCount;
    }
    for (const match of matches) {
      match.start += shift;
      match.matchEnd += shift;
      match.end += shift;
    }
    for (const token of tokens) {
      token.start += shift;
      token.end += shift;
      if (token.problem?.at >= first.offset) token.problem.at += shift;
    }
    this.checkpoints = this.checkpoints.concat(checkpoints);
    this.matches = this.matches.concat(matches);
    this.tokens = this.tokens.concat(tokens);
  }
}
