// The scan of lexgen/runtime, with errors="token" and keep_skipped=True.

const MAX_DEFAULTS = 1000;
const AFTER = new Map(Object.entries(TABLES.after ?? {}));

// The current mode, on top of those that are pushed. It never changes, so matches can share it.
class ModeStack {
  constructor(mode, opener, outer) {
    this.mode = mode;
    this.table = MODES.get(mode);
    this.opener = opener; // The match with which the mode began.
    this.outer = outer;
    this.depth = outer ? outer.depth + 1 : 0;
  }
}

class Match {
  constructor(start, modes, startIndex) {
    this.start = start;
    this.matchEnd = start; // Where the DFA last accepted.
    this.end = start + 1; // After the rule's steps.
    this.rule = undefined;
    this.startIndex = startIndex;
    this.modesBefore = this.modesAfter = modes;
    this.isDefault = false;
  }
}

class Token {
  constructor(type, start, end, problem = null, rule = null) {
    this.type = type;
    this.start = start;
    this.end = end;
    this.problem = problem;
    this.rule = rule;
    this.skipped = false;
  }
}

// The DFA's states from a match's start until it has no edge.
function statesOf(input, match) {
  const states = [match.modesBefore.table.starts[match.startIndex]];
  for (let at = match.start; at < input.length; at++) {
    const state = follow(states.at(-1), input.symbolAt(at));
    if (state === DEAD) break;
    states.push(state);
  }
  return states;
}

class Scanner {
  constructor() {
    this.resume(new Input(""), { offset: 0, modes: new ModeStack("INITIAL", null, null), previous: 0 }, [], []);
  }

  // Goes on from a place between two tokens, after these matches and tokens.
  resume(input, { offset, modes, previous, layout }, matches, tokens) {
    this.input = input;
    this.matches = matches;
    this.tokens = tokens;
    this.match = null; // The one that is being carried out.
    this.modes = modes;
    this.depthBefore = 0; // The depth of the mode stack before that match.
    this.previous = previous; // What `after` gives for the last token that was not skipped.
    this.held = null; // Where the text that `more` holds began, or the text that no rule matches.
    this.heldProblem = null; // The first error in that text.
    this.isUnmatched = false;
    this.defaults = { at: -1, count: 0 };
    this.indentation = TABLES.indentation && new Indentation(input, tokens, offset, layout);
    this.deadEnds = new Set(); // See "Dead ends" in lexgen/runtime/scan.py.
  }

  // Scans at least as far as `until`, and gives the offset that it has come to.
  run(start, until) {
    while (start < until) {
      const match = this.longestMatch(start);
      if (this.isUnmatched && (match.rule || this.defaultRule())) {
        this.endUnmatched(start); // The ERROR token may change which rules take part.
        continue;
      }
      this.matches.push((this.match = match));
      this.carryOut(match);
      match.modesAfter = this.modes;
      start = match.end;
    }
    return start;
  }

  longestMatch(start) {
    const { input, deadEnds } = this;
    const context = TABLES.look_behind ? decide(TABLES.look_behind, ~0, input, start - 1, -1) : 0;
    const match = new Match(start, this.modes, this.previous + context);
    let sinceMatch = null;
    let state = this.modes.table.starts[match.startIndex];
    for (let at = start; at < input.length; ) {
      state = follow(state, input.symbolAt(at++));
      if (state === DEAD) break;
      const rule = winner(state, input, at);
      if (rule) {
        match.rule = rule;
        match.matchEnd = match.end = at;
        sinceMatch = null;
      } else if (at % 16 === 0) {
        if (deadEnds.has(at * STATE_COUNT + state)) break;
        (sinceMatch ??= []).push(at * STATE_COUNT + state);
      }
    }
    sinceMatch?.forEach((pair) => deadEnds.add(pair));
    return match;
  }

  carryOut(match) {
    const { rule, start, end } = match;
    this.depthBefore = this.modes.depth;
    if (rule) {
      match.end = this.act(rule, start, end);
    } else if (this.defaultRule()) {
      const fallback = this.defaultRule();
      if (this.actByDefault(fallback, start, end)) Object.assign(match, { rule: fallback, end: start, isDefault: true });
    } else {
      this.holdUnmatched(match);
    }
  }

  holdUnmatched(match) {
    this.heldProblem ??= new Problem(match.start, () => unmatchedMessage(this.input, match));
    this.isUnmatched ||= this.held === null;
    this.held ??= match.start;
  }

  defaultRule() {
    const rule = RULES[this.modes.table.default];
    return rule?.steps.find(([name]) => MOVES.includes(name))[0] === "pop" && !this.modes.depth ? undefined : rule;
  }

  // Runs a <<DEFAULT>> rule. False if those go in a circle: then the text up to `end` is an error.
  actByDefault(rule, at, end) {
    const count = this.defaults.at === at ? this.defaults.count : 0;
    this.defaults = { at, count: count + rule.steps.some(([name]) => name === "push" || name === "begin") };
    const isCycle = this.defaults.count > MAX_DEFAULTS;
    if (isCycle) this.reject(at, end, "the scanner is stuck: `<<DEFAULT>>` rules keep leading back to this mode");
    else this.act(rule, at, at);
    return !isCycle;
  }

  reject(start, end, message, at = this.held ?? start) {
    this.heldProblem ??= new Problem(at, message);
    this.emit(null, start, end, false, false);
  }

  // A token with an error in its text is an ERROR, whatever its rule.
  emit(rule, start, end, isSkipped, isAtEnd) {
    const problem = this.heldProblem;
    const token = new Token(problem ? "ERROR" : rule.type, this.held ?? start, end, problem, problem ? null : rule);
    token.skipped = isSkipped && !problem;
    this.held = this.heldProblem = null;
    if (!token.skipped) {
      this.indentation?.place(token, isAtEnd && !problem && token.start === end, this.depthBefore, this.modes.depth);
    }
    if (!token.skipped && AFTER.size) this.previous = AFTER.get(token.type) ?? 0;
    this.tokens.push(token);
    const mayEndLine = problem && !this.isUnmatched && TABLES.indentation?.modes.includes(this.modes.mode);
    if (mayEndLine && this.indentation.endStatement(token)) this.previous = AFTER.get(TABLES.indentation.newline) ?? 0;
  }

  endUnmatched(end) {
    if (this.isUnmatched) this.emit(null, end, end, false, false);
    this.isUnmatched = false;
  }

  // Runs the rule's steps, and gives the token's end.
  act(rule, start, end, isAtEnd = false) {
    const match = { start, end, group: null, isHeld: false, isSkipped: false, mayEndBlankLine: false };
    let message;
    this.depthBefore = this.modes.depth;
    for (const step of STEPS_OF_RULES[rule.number]) message ||= step(this, match);
    if (message && match.isHeld) this.heldProblem ??= new Problem(start, message);
    else if (message) this.reject(start, match.end, message);
    else if (!match.isHeld) this.emit(rule, start, match.end, match.isSkipped, isAtEnd);
    if (match.mayEndBlankLine) this.indentation.takeBlankLine(start, match.end);
    return match.end;
  }

  finish(end) {
    this.match = new Match(end, this.modes, 0);
    this.endUnmatched(end);
    const endRule = () => RULES[this.modes.table.at_end?.[this.previous]];
    let isStuck = false;
    while (!isStuck && !endRule() && this.defaultRule()) isStuck = !this.actByDefault(this.defaultRule(), end, end);
    if (endRule()) {
      this.act(endRule(), end, end, true);
    } else if (!isStuck && (this.held !== null || this.modes.depth)) {
      this.reject(end, end, leftOpenMessage(this.modes.mode, this.held !== null), this.held ?? this.modes.opener.start);
    }
    this.indentation?.endInput(end);
  }
}
