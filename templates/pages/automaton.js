// The tables of the Python scanner, unpacked.
const data = JSON.parse(document.getElementById("data").textContent);
const DEAD = -1;
const END = data.classNames.length;
const STARTS = new Map(data.starts);
const NEXT = [];
for (const [, like, edges] of data.states) {
  const row = like === null ? new Int32Array(END).fill(DEAD) : NEXT[like].slice();
  for (const [symbol, target] of Object.entries(edges)) row[symbol] = target;
  NEXT.push(row);
}

function classOf(bounds, point) {
  let low = 0;
  for (let high = bounds.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (bounds[middle][0] <= point) low = middle;
    else high = middle;
  }
  return bounds[low][1];
}

function follow(state, symbol) {
  return state === DEAD ? DEAD : NEXT[state][symbol];
}

// The rule that wins in `state` when `symbol` comes next, if one does.
function winner(state, symbol) {
  const before = data.winnerBefore[state];
  return data.rules[before ? before[symbol] : data.states[state][0]];
}

// The input, indexed by code point as in Python. JavaScript's own strings count UTF-16 units.
class Input {
  constructor(text) {
    this.points = data.isBytes
      ? [...new TextEncoder().encode(text)]
      : Array.from(text, (char) => char.codePointAt(0));
    this.symbols = this.points.map((point) => classOf(data.bounds, point));
    this.length = this.points.length;
    this.lineStarts = [[0, 0]];
    this.points.forEach((point, at) => {
      const endsLine = point === 10 || (point === 13 && this.points[at + 1] !== 10);
      if (endsLine) this.lineStarts.push([at + 1, this.lineStarts.length]);
    });
    this.units = []; // For each offset, the same place in the text box.
    let unit = 0;
    for (const char of text) {
      this.units.push(unit);
      unit += char.length;
      const size = data.isBytes ? new TextEncoder().encode(char).length : 1;
      for (let more = 1; more < size; more++) this.units.push(unit);
    }
    this.units.push(unit);
  }

  symbolAt(at) {
    return at < this.length ? this.symbols[at] : END;
  }

  contextAt(at) {
    return data.contexts[at ? this.symbols[at - 1] : classOf(data.bounds, 10)];
  }

  slice(start, end) {
    return this.points.slice(start, end).map((point) => String.fromCodePoint(point)).join("");
  }

  locate(at) {
    const line = classOf(this.lineStarts, at);
    return [line + 1, at - this.lineStarts[line][0] + 1];
  }
}

// Each rule that matches from `match.start`, with the end of its longest match.
function contenders(input, match) {
  const { raw } = data;
  const has = (mask, number) => (BigInt(mask) >> BigInt(number)) & 1n;
  const classAt = (at) => (at < input.length ? classOf(raw.bounds, input.points[at]) : raw.end);
  const found = new Map();
  let state = new Map(raw.starts).get(match.mode)[input.contextAt(match.start)];
  for (let at = match.start; at < match.matchEnd; at++) {
    [state] = raw.edges[state].find(([, mask]) => has(mask, classAt(at)));
    for (const [outcome, ahead] of raw.tags[state].map((number) => raw.entrants[number])) {
      const rule = data.rules[outcome];
      if (has(ahead, classAt(at + 1))) found.set(rule.id, { rule, end: at + 1 });
    }
  }
  return [...found.values()];
}
