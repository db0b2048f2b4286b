// The Python scanner's loop, with errors="token" and keep_skipped=True.

function longestMatch(input, start, mode, deadEnds) {
  const first = STARTS.get(mode)[input.contextAt(start)];
  const match = { start, mode, first, rule: undefined, matchEnd: start };
  let sinceMatch = [];
  for (let at = start, state = first; at < input.length; ) {
    state = follow(state, input.symbols[at++]);
    if (state === DEAD) break;
    const rule = winner(state, input.symbolAt(at));
    if (rule) {
      Object.assign(match, { rule, matchEnd: at });
      sinceMatch = [];
    } else if (at % 16 === 0) {
      if (deadEnds.has(at * NEXT.length + state)) break;
      sinceMatch.push(at * NEXT.length + state);
    }
  }
  sinceMatch.forEach((pair) => deadEnds.add(pair));
  match.end = match.rule ? withoutContext(input, match) : start + 1;
  return match;
}

function withoutContext(input, { rule, start, matchEnd }) {
  if (!rule.splitter) return rule.head ? start + rule.head : matchEnd - rule.tail;
  let [head, tail] = rule.splitter;
  const fits = new Set(data.fits);
  const headEnds = new Set();
  for (let at = start; at < matchEnd; at++) {
    head = follow(head, input.symbols[at]);
    if (fits.has(head)) headEnds.add(at + 1);
  }
  let end = matchEnd;
  while (!(fits.has(tail) && headEnds.has(end))) tail = follow(tail, input.symbols[--end]);
  return end;
}

class Scan {
  constructor(text) {
    this.input = new Input(text);
    this.matches = [];
    this.tokens = [];
    this.mode = "INITIAL";
    this.stack = [];
    this.held = null; // Where the text that `more` holds began.
    this.isSpoilt = false; // Whether that text holds a fault.
    this.isUnmatched = false;
    const deadEnds = new Set();
    for (let start = 0; start < this.input.length; ) {
      const match = longestMatch(this.input, start, this.mode, deadEnds);
      this.matches.push(match);
      if (match.rule) {
        this.endUnmatched(start);
        this.act(match.rule, start, match.end);
      } else if (this.held !== null && !this.isUnmatched) {
        this.isSpoilt = true;
      } else {
        this.held ??= start;
        this.isUnmatched = true;
      }
      start = match.end;
    }
    this.finish(this.input.length);
    if (data.layout) this.tokens = withBlocks(this.tokens, this.input);
  }

  emit(type, start, end, extras) {
    const kind = this.isSpoilt ? { type: "ERROR", problem: "no rule matches a part" } : { type, ...extras };
    this.tokens.push({ ...kind, start: this.held ?? start, end });
    this.held = null;
    this.isSpoilt = false;
  }

  endUnmatched(end) {
    if (this.isUnmatched) this.emit("ERROR", end, end, { problem: "no rule matches" });
    this.isUnmatched = false;
  }

  act(rule, start, end) {
    for (const [verb, mode] of rule.moves) {
      if (verb === "pop" && !this.stack.length) {
        return this.emit("ERROR", start, end, { problem: "there is no mode to return to" });
      }
      if (verb === "push") this.stack.push(this.mode);
      this.mode = verb === "pop" ? this.stack.pop() : mode;
    }
    if (rule.more) this.held ??= start;
    else if (rule.error) this.emit("ERROR", start, end, { problem: rule.error });
    else this.emit(rule.type, start, end, { skipped: rule.skip });
  }

  finish(end) {
    this.endUnmatched(end);
    const rule = new Map(data.atEnd).get(this.mode);
    if (rule) {
      this.act(rule, end, end);
    } else if (this.held !== null || this.stack.length) {
      this.emit("ERROR", end, end, { problem: `the input ends inside ${this.mode}` });
    }
  }
}
