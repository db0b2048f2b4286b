// The steps of lexgen/runtime/steps. Each gives nothing, or why the match is an error.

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

function endWithin(input, match, end) {
  match.end = Math.min(end, input.length);
  return end > input.length && "the input ends inside this token";
}

function terminatorOf(match, parts) {
  return parts.flatMap((part, index) => (index % 2 ? match.group(part) : codePoints(part)));
}

const STEPS = new Map(Object.entries({
  groups({ input }, match, names, program) {
    const saved = runProgram(program, input, 0, match.start, match.end) ?? [];
    const text = (slot) => input.points.slice(saved[slot] ?? 0, saved[slot + 1] ?? 0);
    match.group = (name) => text(2 * names.indexOf(name));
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
      head = follow(head, input.symbols[at]);
      if (SPLIT_ENDS.has(head)) headEnds.add(at + 1);
    }
    while (match.end > match.start + 1 && !(SPLIT_ENDS.has(tail) && headEnds.has(match.end))) {
      tail = follow(tail, input.symbols[--match.end]);
    }
  },
  until({ input }, match, ...parts) {
    const terminator = terminatorOf(match, parts);
    let at = match.end;
    while (at < input.length && !input.has(terminator, at)) at++;
    return endWithin(input, match, at + terminator.length);
  },
  until_line({ input }, match, lineEnds, ...parts) {
    const wanted = terminatorOf(match, parts);
    const ends = lineEnds.map(codePoints);
    const lineEndAt = (at) => ends.find((end) => input.has(end, at));
    let start = -1;
    for (let at = Math.max(match.end - ends[0].length, 0); at <= input.length; ) {
      const isLineOver = lineEndAt(at) || (at === input.length && start < at);
      if (isLineOver && start >= match.end && at - start === wanted.length && input.has(wanted, start)) {
        return endWithin(input, match, at);
      }
      if (lineEndAt(at)) start = at += lineEndAt(at).length;
      else at++;
    }
    return endWithin(input, match, Infinity);
  },
  take({ input }, match, name) {
    const digits = match.group(name).map((point) => String.fromCodePoint(point)).join("");
    if (!/^[0-9]+$/.test(digits)) return "the length is not a number";
    return endWithin(input, match, match.end + Number(digits));
  },
  blank_line(scan, match) {
    match.mayEndBlankLine = true;
  },
  push(scan, match, mode) {
    scan.stack.push(scan.mode);
    scan.mode = mode;
  },
  pop(scan) {
    if (!scan.stack.length) return "there is no mode to return to";
    scan.mode = scan.stack.pop();
  },
  begin(scan, match, mode) {
    scan.mode = mode;
  },
  more(scan, match) {
    scan.held ??= match.start;
    match.isHeld = true;
  },
  error: (scan, match, message) => message,
  unquote() {}, // The page says that it does not run.
  skip(scan, match) {
    match.skipped = true;
  },
}));

// The spec's Python never runs here, and the page says so. Any other step must be known.
function runStep(scan, match, [name, ...parameters]) {
  if (TABLES.effects[name].includes("python")) return undefined;
  if (!STEPS.has(name)) return `this page cannot carry out \`${name}\`: use \`lexgen run\``;
  return STEPS.get(name)(scan, match, ...parameters);
}
