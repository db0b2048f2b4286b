// One match, character by character. Step 0 is the start state, and the last step the result.

class Walk {
  constructor(input, match) {
    this.input = input;
    this.match = match;
    this.accepted = match.matchEnd - match.start;
    this.states = [match.first];
    for (let at = match.start; at < input.length; at++) {
      const state = follow(this.states.at(-1), input.symbols[at]);
      if (state === DEAD) break;
      this.states.push(state);
    }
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
    return quote(this.input.slice(this.match.start + from, this.match.start + to));
  }

  story(step) {
    if (step === this.lastStep) return this.result();
    if (!step) return `A match begins at ${this.input.locate(this.match.start).join(":")}, in the start state.`;
    const rule = this.acceptAt(step);
    const state = `State ${this.states[step]}`;
    return rule
      ? `${state} accepts ${this.text(0, step)} as ${rule.name}. The scanner notes that, and tries for a longer match.`
      : `${state} accepts nothing, so the scanner reads on.`;
  }

  result() {
    const { rule, start, end, matchEnd } = this.match;
    const read = this.lastStep - 1;
    const parts = [
      start + read < this.input.length
        ? `There is no edge for ${this.text(read, read + 1)}.`
        : "The input ends.",
    ];
    if (this.match.isDefault) return `${parts[0]} No state has accepted, so the default rule ${rule.name} matches.`;
    if (!rule) return `${parts[0]} No state has accepted, so ${this.text(0, 1)} is an error.`;
    if (read > this.accepted) parts.push(`The scanner rewinds over ${this.text(this.accepted, read)}.`);
    const reasons = contenders(this.input, this.match)
      .filter((other) => other.rule.id !== rule.id && !other.rule.isOther)
      .sort((one, other) => other.end - one.end)
      .slice(0, 3)
      .map(({ rule: loser, end: itsEnd }) => {
        if (itsEnd < matchEnd) return `${loser.name} matches only ${this.text(0, itsEnd - start)}`;
        const edge = rule.priority > loser.priority ? "has the higher priority" : "comes first";
        return `${loser.name} matches it too, but ${rule.name} ${edge}`;
      });
    parts.push(`${rule.name} wins ${this.text(0, this.accepted)}: ${reasons.join("; ") || "no other rule matches"}.`);
    if (end < matchEnd) parts.push(`Its trailing context ${this.text(end - start, this.accepted)} goes back.`);
    if (end > matchEnd) parts.push(`The token goes on through ${this.text(this.accepted, end - start)}.`);
    if (rule.then) parts.push(`Then: ${rule.then}.`);
    return parts.join(" ");
  }
}

function showMatchTape(walk, step) {
  const { input, match } = walk;
  const accepted = walk.lastAccept(Math.min(step, walk.lastStep - 1));
  const charAt = (index) => input.slice(match.start + index, match.start + index + 1);
  showTape(input.length - match.start, step, charAt, (index) => [
    index < accepted && "accepted",
    step === walk.lastStep && index >= accepted && index < step - 1 && "rewound",
  ]);
}

function stackText({ depth, top }) {
  return depth ? [...(depth > top.length ? [`… ${depth - top.length} more`] : []), ...top].join(" › ") : "empty";
}

function showStep(walk, step) {
  const facts = { mode: "–", stack: "–", character: "–", edge: "–", state: "–", "last-accept": "–" };
  byId("tape").replaceChildren();
  byId("story").textContent = walk ? walk.story(step) : "Type some input to step through.";
  if (walk) {
    showMatchTape(walk, step);
    const index = Math.min(step, walk.lastStep - 1);
    const accepted = walk.lastAccept(index);
    const modes = step === walk.lastStep ? walk.match.modesAfter : walk.match.modesBefore;
    facts.mode = modes.mode === walk.match.mode ? modes.mode : `${walk.match.mode} → ${modes.mode}`;
    facts.stack = stackText(modes);
    facts.state = walk.states[index] === DEAD ? "none" : walk.states[index];
    if (accepted) facts["last-accept"] = `${walk.acceptAt(accepted).name} ${walk.text(0, accepted)}`;
    if (step) {
      const isPastEnd = walk.match.start + step > walk.input.length;
      facts.character = isPastEnd ? "end" : walk.text(step - 1, step);
      facts.edge = step === index ? `${walk.states[step - 1]} → ${walk.states[step]}` : "none";
    }
  }
  for (const [id, text] of Object.entries(facts)) byId(id)?.replaceChildren(text);
}
