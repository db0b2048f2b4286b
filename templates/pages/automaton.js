// The table model, unpacked. lexgen/tables/model.py describes it.
const data = JSON.parse(document.getElementById("data").textContent);
const TABLES = data.tables;
const DEAD = -1;
const END = TABLES.classes.length;
const MODES = new Map(Object.entries(TABLES.modes));
const RULES = TABLES.rules.map(({ type, text, steps = [] }, number) => ({ number, type, text, steps, ...data.rules[number] }));
const MOVES = ["push", "pop", "begin"];
const COLOURS = new Map(data.colours);
const BOUNDS = classBounds();
const STATE_COUNT = TABLES.states.length;
const ROWS = new Map();

// Each code point at which the class changes, with the class from there on.
function classBounds() {
  const others = TABLES.classes.indexOf("");
  const fromHere = new Map([[0, others]]);
  TABLES.classes.forEach((ranges, symbol) => {
    for (const range of ranges.split(" ").filter(Boolean)) {
      const ends = range.split("-").map((hex) => parseInt(hex, 16));
      fromHere.set(ends[0], symbol);
      if (!fromHere.has(ends.at(-1) + 1)) fromHere.set(ends.at(-1) + 1, others);
    }
  });
  return [...fromHere].sort(([one], [other]) => one - other);
}

function classOf(bounds, point) {
  return bounds[firstIndex(bounds.length, (index) => bounds[index][0] > point) - 1][1];
}

// A state's target for each class. Rows are made on demand: a large alphabet makes each one long.
function rowOf(state) {
  return ROWS.get(state) ?? unpackRow(state);
}

function unpackRow(state) {
  const chain = [];
  for (let at = state; at !== null; at = TABLES.states[at][1]) chain.push(TABLES.states[at][2]);
  const row = new Int32Array(END).fill(DEAD);
  for (const edge of chain.reverse().flat()) row.fill(edge.at(-1), edge[0], edge.at(-2) + 1);
  ROWS.set(state, row);
  return row;
}

function follow(state, symbol) {
  return state === DEAD ? DEAD : rowOf(state)[symbol];
}

// One step in the row `~choice` of a decision table.
function choose(table, choice, symbol) {
  const [otherwise, edges] = table[~choice];
  for (const edge of edges) if (edge[0] <= symbol && symbol <= edge.at(-2)) return edge.at(-1);
  return otherwise;
}

// Runs a decision table on the input from `at`, in this direction, until it has a result.
function decide(table, choice, input, at, direction) {
  for (; choice !== null && choice < 0; at += direction) choice = choose(table, choice, input.symbolAt(at));
  return choice;
}

// The rule of a match that ends at `end` in `state`, if it has one.
function winner(state, input, end) {
  const number = decide(TABLES.look_ahead, TABLES.states[state][0], input, end, 1);
  return number === null ? undefined : RULES[number];
}

function possibleWinners(state) {
  const choices = new Set([TABLES.states[state][0]]);
  for (const choice of choices) {
    if (choice < 0) {
      const [otherwise, edges] = TABLES.look_ahead[~choice];
      for (const next of [otherwise, ...edges.map((edge) => edge.at(-1))].sort((one, other) => one - other)) choices.add(next);
    }
  }
  return [...choices].map((choice) => RULES[choice]).filter(Boolean);
}

// Each rule that matches from `match.start`, with the end of its longest match.
function contenders(input, match) {
  const { raw } = data;
  const has = (ranges, number) => ranges.some(([low, high]) => low <= number && number <= high);
  const classAt = (at) => (at < input.length ? classOf(raw.bounds, input.points[at]) : raw.end);
  const holds = (row, at) => {
    for (; ; at++) {
      const [choice] = row.find(([, ranges]) => has(ranges, classAt(at))) ?? [null];
      if (choice === null || choice >= 0) return choice !== null;
      row = raw.conditions[choice];
    }
  };
  const found = new Map();
  let state = new Map(raw.starts).get(match.modesBefore.mode)[match.startIndex];
  for (let at = match.start; at < match.matchEnd; at++) {
    [state] = raw.edges[state].find(([, ranges]) => has(ranges, classAt(at)));
    for (const [action, condition] of raw.tags[state].map((number) => raw.patterns[number])) {
      const rule = RULES[action];
      if (holds(condition, at + 1)) found.set(rule.id, { rule, end: at + 1 });
    }
  }
  return [...found.values()];
}
