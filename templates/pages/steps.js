// The steps of lexgen/runtime/steps. Each gives nothing, or the message of the match's error.

const SPLIT_ENDS = new Set(TABLES.split_ends);

// Backtracks as `re` does, but tries no step twice at one offset. Gives the saved offsets, or null.
function runProgram(program, input, firstStep, start, end) {
  const pending = [[firstStep, start, []]];
  const tried = new Set();
  while (pending.length) {
    const [step, at, saved] = pending.pop();
    const [operation, first, second, width] = program[step];
    if (operation === "symbols") {
      const symbol = input.symbolAt(at);
      if (first.some(([low, high]) => low <= symbol && symbol <= high)) pending.push([step + 1, at + 1, saved]);
    } else if (operation === "split") {
      if (!tried.has(at * program.length + step)) pending.push([second, at, saved], [first, at, saved]);
      tried.add(at * program.length + step);
    } else if (operation === "jump") {
      pending.push([first, at, saved]);
    } else if (operation === "save") {
      pending.push([step + 1, at, Object.assign([], saved, { [first]: at })]);
    } else if (operation !== "match") {
      const origin = at - (width ?? 0);
      const inner = origin < 0 ? null : runProgram(program, input, step + 1, origin, null);
      if (Boolean(inner) === first) pending.push([second, at, Object.assign([], saved, inner)]);
    } else if (end === null || end === at) {
      return saved;
    }
  }
  return null;
}

function endWithin(input, match, end, lacking) {
  match.end = Math.min(end, input.length);
  return end > input.length && `the input ends before ${lacking}`;
}

function terminatorOf(match, parts) {
  return parts.flatMap((part, index) => (index % 2 ? match.group(part) : codePoints(part)));
}

const STEPS = new Map(Object.entries({
  groups({ input }, match, names, program) {
    const { start, end } = match;
    match.group = (name) => {
      const [saved, slot] = [runProgram(program, input, 0, start, end) ?? [], 2 * names.indexOf(name)];
      return input.pointsOf(saved[slot] ?? 0, saved[slot + 1] ?? 0);
    };
  },
  other(scan, match) {
    while (match.end < scan.input.length && scan.longestMatch(match.end).rule?.isOther) match.end++;
  },
  head(scan, match, length) {
    match.end = match.start + length;
  },
  tail(scan, match, length) {
    match.end -= length;
  },
  split({ input }, match, head, tail) {
    const headEnds = new Set();
    for (let at = match.start; at < match.end; at++) {
      head = follow(head, input.symbolAt(at));
      if (SPLIT_ENDS.has(head)) headEnds.add(at + 1);
    }
    while (match.end > match.start + 1 && !(SPLIT_ENDS.has(tail) && headEnds.has(match.end))) {
      tail = follow(tail, input.symbolAt(--match.end));
    }
  },
  until({ input }, match, ...parts) {
    const terminator = terminatorOf(match, parts);
    let at = match.end;
    while (at < input.length && !input.has(terminator, at)) at++;
    return endWithin(input, match, at + terminator.length, `the closing ${inputRepr(terminator)}`);
  },
  until_line({ input }, match, lineEnds, ...parts) {
    const wanted = terminatorOf(match, parts);
    const ends = lineEnds.map(codePoints);
    const lineEndAt = (at) => input.oneOf(ends, at);
    let start = -1;
    for (let at = Math.max(match.end - ends[0].length, 0); at <= input.length; ) {
      const isLineOver = lineEndAt(at) || (at === input.length && start < at);
      if (isLineOver && start >= match.end && at - start === wanted.length && input.has(wanted, start)) {
        match.end = at;
        return undefined;
      }
      if (lineEndAt(at)) start = at += lineEndAt(at).length;
      else at++;
    }
    return endWithin(input, match, Infinity, `the closing line ${inputRepr(wanted)}`);
  },
  take({ input }, match, name) {
    const digits = match.group(name).map((point) => String.fromCodePoint(point)).join("");
    if (!/^[0-9]+$/.test(digits)) return `the length ${inputRepr(match.group(name))} is not a number`;
    return endWithin(input, match, match.end + Number(digits), "this token has its stated length");
  },
  blank_line(scan, match) {
    match.mayEndBlankLine = true;
  },
  push(scan, match, mode) {
    scan.modes = new ModeStack(mode, scan.match, scan.modes);
  },
  pop(scan) {
    if (!scan.modes.outer) return "this closes nothing: there is no mode to return to";
    scan.modes = scan.modes.outer;
  },
  begin(scan, match, mode) {
    if (mode !== scan.modes.mode) scan.modes = new ModeStack(mode, scan.match, scan.modes.outer);
  },
  more(scan, match) {
    scan.held ??= match.start;
    match.isHeld = true;
  },
  error: (scan, match, message) => message,
  skip(scan, match) {
    match.isSkipped = true;
  },
}));

// The spec's Python never runs here, and the page has no values. Any other step must be known.
function isLeftOut(name) {
  const effects = TABLES.effects[name];
  return !STEPS.has(name) && (effects.includes("python") || effects.every((effect) => effect === "fields"));
}

const STEPS_OF_RULES = RULES.map((rule) => rule.steps.filter(([name]) => !isLeftOut(name)).map(([name, ...parameters]) => {
  const step = STEPS.get(name) ?? (() => `this page cannot carry out \`${name}\`: use \`lexgen run\``);
  return parameters.length ? (scan, match) => step(scan, match, ...parameters) : step;
}));

// The warning to show beside a rule if the page does not run all its actions, or else "".
function caveatOf(rule) {
  const missed = rule.actions.filter(([name]) => !STEPS.has(name));
  if (!missed.length) return "";
  const effects = missed.flatMap(([name]) => TABLES.effects[name]);
  const later = effects.includes("mode") || effects.includes("extent") ? ", and so may those after it" : ", or be an error";
  const verb = missed.length > 1 ? "do" : "does";
  return `${missed.map(([, text]) => text).join(" and ")} ${verb} not run on this page. The real token may differ${later}.`;
}
