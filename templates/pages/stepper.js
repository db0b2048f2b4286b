// One match, character by character. Step 0 is the start state, and the last step the result.
const OVERRIDES = "is the mode's own, and comes before the rules of its base";

function nameOf({ name }) {
  return /^[\p{XID_Start}_]/u.test(name) ? name : quote(name);
}

class Walk {
  constructor({ input, tokens }, match, errors) {
    this.input = input;
    this.tokens = tokens;
    this.match = match;
    this.errors = errors; // The ERROR tokens of the whole input.
    this.accepted = match.matchEnd - match.start;
    this.states = statesOf(input, match);
    this.lastStep = this.states.length;
  }

  acceptAt(index) {
    return index ? winner(this.states[index], this.input, this.match.start + index) : undefined;
  }

  lastAccept(index) {
    while (index && !this.acceptAt(index)) index--;
    return index;
  }

  text(from, to) {
    return this.input.quote(this.match.start + from, this.match.start + to);
  }

  story(step) {
    if (step === this.lastStep) return [this.stop(), ...this.outcome(), ...this.blockSentences(), ...this.errorSentences()].join(" ");
    if (!step) return `A match begins at ${this.input.locate(this.match.start).join(":")}, in the start state.`;
    const rule = this.acceptAt(step);
    const state = `State ${this.states[step]}`;
    if (!rule) return `${state} accepts nothing, so the scanner reads on.`;
    const sought = data.isFirstMatch ? "reads on in case this rule or an earlier one matches more" : "tries for a longer match";
    return `${state} accepts ${this.text(0, step)} as ${nameOf(rule)}. The scanner notes that, and ${sought}.`;
  }

  stop() {
    const read = this.lastStep - 1;
    return this.match.start + read < this.input.length ? `There is no edge for ${this.text(read, read + 1)}.` : "The input ends.";
  }

  outcome() {
    const { rule, start, end, matchEnd, isDefault } = this.match;
    if (!rule) return [`No state has accepted, so ${this.text(0, 1)} is an error.`];
    const read = this.lastStep - 1;
    const then = rule.actions.filter(([name]) => STEPS.has(name)).map(([, text]) => text).join(", ");
    return [
      isDefault && `No state has accepted, so the default rule ${nameOf(rule)} matches.`,
      !isDefault && read > this.accepted && `The scanner rewinds over ${this.text(this.accepted, read)}.`,
      !isDefault && `${nameOf(rule)} wins ${this.text(0, this.accepted)}: ${this.reasons().join("; ")}.`,
      end < matchEnd && `Its trailing context ${this.text(end - start, this.accepted)} goes back.`,
      end > matchEnd && `The token goes on through ${this.text(this.accepted, end - start)}.`,
      then && `Then: ${then}.`,
      caveatOf(rule),
    ].filter(Boolean);
  }

  reasons() {
    const { rule, start, matchEnd } = this.match;
    if (rule.isOther) return ["no other rule matches"];
    // This DFA drops a rule once an earlier one has matched, so it cannot tell which others match.
    if (data.isFirstMatch) {
      const order = RULES.some((other) => other.priority !== rule.priority) ? ", by priority and then in the spec's order" : "";
      return [`it is the first rule that matches here${order}. Under first_match, a later rule loses even if it matches more`];
    }
    const reasons = contenders(this.input, this.match)
      .filter((other) => other.rule.id !== rule.id && !other.rule.isOther)
      .sort((one, other) => other.end - one.end)
      .slice(0, 3)
      .map(({ rule: loser, end }) => {
        if (end < matchEnd) return `${nameOf(loser)} matches only ${this.text(0, end - start)}`;
        return `${nameOf(loser)} matches it too, but ${this.tieBreak(loser)}`;
      });
    return reasons.length ? reasons : ["no other rule matches"];
  }

  tieBreak(loser) {
    const { rule, modesBefore: { mode } } = this.match;
    if (rule.priority > loser.priority) return `${nameOf(rule)} has the higher priority`;
    const distance = (each) => new Map(each.inherited).get(mode) ?? 0;
    return distance(rule) < distance(loser) ? `${nameOf(rule)} ${OVERRIDES}` : `${nameOf(rule)} comes first`;
  }

  blockSentences() {
    if (!TABLES.indentation) return [];
    const { input, match, tokens } = this;
    const countAt = (offset, type) => {
      const [first, end] = [0, 1].map((more) => firstIndex(tokens.length, (at) => tokens[at].start >= offset + more));
      return tokens.slice(first, end).filter((token) => token.type === type && token.end === offset).length;
    };
    const dedents = (count) => (count > 1 ? `come ${count} DEDENTs` : "comes a DEDENT");
    const [closed, closedLast] = [countAt(match.start, "DEDENT"), match.end === input.length && countAt(match.end, "DEDENT")];
    return [
      closed && `Before it ${dedents(closed)}, one for each block that ends here.`,
      countAt(match.start, "INDENT") && "Before it comes an INDENT, because its line is indented more than the block around it.",
      closedLast && `After it ${dedents(closedLast)}, because the input's end closes all blocks.`,
    ].filter(Boolean);
  }

  // For the errors that point into this match, and those whose tokens end with it.
  errorSentences() {
    const { input, match } = this;
    const isEndedHere = ({ start, end }) => end === match.end && (start < end || end === input.length);
    const problems = this.errors
      .filter((token) => (match.start <= token.problem.at && token.problem.at < match.end) || isEndedHere(token))
      .map((token) => token.problem);
    const place = (at) => input.locate(at).join(":");
    const sentences = problems.slice(0, 3).map(({ at, message }) => `Error at ${place(at)}: ${message}.`);
    // A token reports only its first error, but each place where no rule goes on has its reason.
    if (match.rule || problems.some(({ at }) => at === match.start)) return sentences;
    return [...sentences, `The same ERROR token goes on at ${place(match.start)}: ${unmatchedMessage(input, match)}.`];
  }
}

function showMatchTape(walk, step) {
  const { input, match } = walk;
  const accepted = walk.lastAccept(Math.min(step, walk.lastStep - 1));
  showTape(input.length - match.start, step, (index) => input.visible(match.start + index), (index) => [
    index < accepted && "accepted",
    step === walk.lastStep && index >= accepted && index < step - 1 && "rewound",
  ]);
}

function stackText(modes) {
  const top = [];
  for (let pushed = modes.outer; pushed && top.length < 6; pushed = pushed.outer) top.unshift(pushed.mode);
  if (modes.depth > top.length) top.unshift(`… ${modes.depth - top.length} more`);
  return top.join(" › ") || "empty";
}

function showStep(walk, step) {
  const facts = { mode: "–", stack: "–", character: "–", edge: "–", state: "–", "last-accept": "–" };
  if (!walk) byId("tape").replaceChildren();
  showText("story", walk ? walk.story(step) : "Type some input to step through.");
  if (walk) {
    showMatchTape(walk, step);
    const index = Math.min(step, walk.lastStep - 1);
    const accepted = walk.lastAccept(index);
    const modes = step === walk.lastStep ? walk.match.modesAfter : walk.match.modesBefore;
    facts.mode = [...new Set([walk.match.modesBefore.mode, modes.mode])].join(" → ");
    facts.stack = stackText(modes);
    facts.state = walk.states[index] === DEAD ? "none" : walk.states[index];
    if (accepted) facts["last-accept"] = `${walk.acceptAt(accepted).name} ${walk.text(0, accepted)}`;
    if (step) {
      const isPastEnd = walk.match.start + step > walk.input.length;
      facts.character = isPastEnd ? "end" : walk.text(step - 1, step);
      facts.edge = step === index ? `${walk.states[step - 1]} → ${walk.states[step]}` : "none";
    }
  }
  for (const [id, text] of Object.entries(facts)) if (byId(id)) showText(id, text);
}
