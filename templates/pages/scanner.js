// The scan of lexgen/runtime, with errors="token" and keep_skipped=True.

const MAX_DEFAULTS = 1000;
const AFTER = new Map(Object.entries(TABLES.after ?? {}));

function longestMatch(input, start, mode, previous, deadEnds) {
  const startIndex = previous + (TABLES.look_behind ? decide(TABLES.look_behind, ~0, input, start - 1, -1) : 0);
  const first = MODES.get(mode).starts[startIndex];
  const match = { start, mode, startIndex, first, rule: undefined, matchEnd: start };
  let sinceMatch = [];
  for (let at = start, state = first; at < input.length; ) {
    state = follow(state, input.symbols[at++]);
    if (state === DEAD) break;
    const rule = winner(state, input, at);
    if (rule) {
      Object.assign(match, { rule, matchEnd: at });
      sinceMatch = [];
    } else if (at % 16 === 0) {
      if (deadEnds.has(at * STATE_COUNT + state)) break;
      sinceMatch.push(at * STATE_COUNT + state);
    }
  }
  sinceMatch.forEach((pair) => deadEnds.add(pair));
  match.end = match.rule ? match.matchEnd : start + 1;
  return match;
}

class Scan {
  constructor(text) {
    this.input = new Input(text);
    this.matches = [];
    this.tokens = [];
    this.mode = "INITIAL";
    this.stack = [];
    this.depthBefore = 0; // The stack's, before the last match.
    this.previous = 0; // What `after` gives for the last token that was not skipped.
    this.held = null; // Where the text that `more` holds began.
    this.heldProblem = null; // The first error in that text.
    this.isUnmatched = false;
    this.defaults = { at: -1, count: 0 };
    this.indentation = TABLES.indentation && new Indentation(this.input, this.tokens);
    this.deadEnds = new Set();
    for (let start = 0; start < this.input.length; ) {
      const match = this.longestMatch(start);
      if (this.isUnmatched && (match.rule || this.defaultRule())) {
        this.endUnmatched(start); // The ERROR token may change which rules take part.
        continue;
      }
      this.matches.push(match);
      match.modesBefore = this.modes();
      this.carryOut(match);
      match.modesAfter = this.modes();
      start = match.end;
    }
    this.finish(this.input.length);
  }

  longestMatch(start) {
    return longestMatch(this.input, start, this.mode, this.previous, this.deadEnds);
  }

  // For the page. It is only the top of the stack, or a deep one would take quadratic room.
  modes() {
    return { mode: this.mode, depth: this.stack.length, top: this.stack.slice(-6) };
  }

  carryOut(match) {
    const { rule, start, end } = match;
    this.depthBefore = this.stack.length;
    if (rule) {
      match.end = this.act(rule, start, end);
    } else if (this.defaultRule()) {
      const fallback = this.defaultRule();
      if (this.actByDefault(fallback, start, end)) Object.assign(match, { rule: fallback, end: start, isDefault: true });
    } else if (this.held !== null && !this.isUnmatched) {
      this.heldProblem ??= "no rule matches a part";
    } else {
      this.held ??= start;
      this.isUnmatched = true;
    }
  }

  defaultRule() {
    const rule = RULES[MODES.get(this.mode).default];
    return rule?.moves[0][0] === "pop" && !this.stack.length ? undefined : rule;
  }

  // False if such rules go round in a circle. Then the text up to `end` is an error.
  actByDefault(rule, at, end) {
    const count = this.defaults.at === at ? this.defaults.count : 0;
    this.defaults = { at, count: count + rule.moves.some(([verb]) => verb !== "pop") };
    const isCycle = this.defaults.count > MAX_DEFAULTS;
    if (isCycle) this.emit("ERROR", at, end, { problem: "default rules keep leading back to this mode" });
    else this.act(rule, at, at);
    return !isCycle;
  }

  emit(type, start, end, extras) {
    const kind = this.heldProblem ? { type: "ERROR", problem: this.heldProblem } : { type, ...extras };
    const token = { ...kind, start: this.held ?? start, end };
    token.isAtEnd &&= token.start === end;
    this.held = null;
    this.heldProblem = null;
    if (!token.skipped) this.indentation?.place(token, [this.depthBefore, this.stack.length]);
    if (!token.skipped) this.previous = AFTER.get(token.type) ?? 0;
    this.tokens.push(token);
    const mayEndLine = token.problem && !this.isUnmatched && TABLES.indentation?.modes.includes(this.mode);
    if (mayEndLine && this.indentation.endStatement(token)) this.previous = AFTER.get(TABLES.indentation.newline) ?? 0;
  }

  endUnmatched(end) {
    if (this.isUnmatched) this.emit("ERROR", end, end, { problem: "no rule matches" });
    this.isUnmatched = false;
  }

  // Gives the token's end.
  act(rule, start, end, isAtEnd = false) {
    const match = { start, end };
    let problem;
    this.depthBefore = this.stack.length;
    for (const step of rule.steps) problem ||= runStep(this, match, step);
    if (problem && match.isHeld) this.heldProblem ??= problem;
    else if (problem) this.emit("ERROR", start, match.end, { problem });
    else if (!match.isHeld) this.emit(rule.type, start, match.end, { skipped: match.skipped, isAtEnd });
    if (match.mayEndBlankLine) this.indentation.takeBlankLine(start, match.end);
    return match.end;
  }

  finish(end) {
    this.endUnmatched(end);
    const endRule = () => RULES[MODES.get(this.mode).at_end?.[this.previous]];
    let isStuck = false;
    while (!isStuck && !endRule() && this.defaultRule()) isStuck = !this.actByDefault(this.defaultRule(), end, end);
    if (endRule()) {
      this.act(endRule(), end, end, true);
    } else if (!isStuck && (this.held !== null || this.stack.length)) {
      this.emit("ERROR", end, end, { problem: `the input ends inside ${this.mode}` });
    }
    this.indentation?.endInput(end);
  }
}
