// Errors in the words of `lexgen run`. lexgen/runtime/automaton has the same in Python.
const LABELS = new Map(Object.entries(TABLES.labels ?? {}));
const LAST_POINT = TABLES.bytes ? 0xff : 0x10ffff;
const MOST_NAMED = 8;
const EXPECTATIONS = new Map(); // For each state in which a token has broken off.

// As Python's `repr`. For bytes, all beyond ASCII is escaped.
function repr(text) {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const named = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t", " ": " ", [mark]: `\\${mark}` };
  const isPrintable = (char) => (TABLES.bytes ? /[!-~]/ : /[^\p{C}\p{Z}]/u).test(char);
  const chars = Array.from(text, (char) => named[char] ?? (isPrintable(char) ? char : hexEscape(char.codePointAt(0))));
  return mark + chars.join("") + mark;
}

// A part of the input, of which a message shows no more than the start.
function inputRepr(points) {
  return (TABLES.bytes ? "b" : "") + repr(String.fromCodePoint(...points.slice(0, 40)));
}

function oneOf(all) {
  const distinct = [...new Set(all)];
  const names = distinct.length > MOST_NAMED ? [...distinct.slice(0, MOST_NAMED - 1), "others"] : distinct;
  return [names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(" or ");
}

// The text that all tokens of this type have, if there is one and it is visible.
function fixedText(type) {
  const texts = new Set(RULES.filter((rule) => rule.type === type).map((rule) => rule.text ?? ""));
  const [text] = texts;
  const isBlank = (char) => /\p{White_Space}/u.test(char) || (char >= "\x1c" && char <= "\x1f");
  return texts.size === 1 && ![...text].every(isBlank) ? text : null;
}

function typeName(type) {
  const text = fixedText(type);
  const isName = /^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(type);
  return LABELS.get(type) || (isName && !text ? type : repr(text ?? type));
}

// The types that a token in `state` could still get, the nearest first.
function typesAhead(state) {
  const [states, types] = [new Set([state]), new Set()];
  for (const each of states) {
    for (const rule of possibleWinners(each)) types.add(rule.type);
    if (types.size > MOST_NAMED || states.size * END > 1e7) break;
    const targets = [...new Set(rowOf(each))].filter((target) => target !== DEAD);
    for (const target of targets.sort((one, other) => one - other)) states.add(target);
  }
  // The user of a spec with labels should not meet its internal names.
  return oneOf([...types].filter((type) => !TABLES.labels || LABELS.get(type) || fixedText(type)).map(typeName));
}

// The characters of the classes that `isMeant` picks, as single ones and ranges.
function spelt(isMeant) {
  const names = [];
  let low = null;
  for (const [bound, symbol] of [...BOUNDS.filter(([point]) => point <= LAST_POINT), [LAST_POINT + 1, null]]) {
    if (symbol !== null && isMeant(symbol)) {
      low ??= bound;
    } else if (low !== null) {
      const ends = [low, bound - 1].map((point) => repr(String.fromCodePoint(point)));
      names.push(...(bound - low > 2 ? [ends.join(" to ")] : ends.slice(0, bound - low)));
      low = null;
    }
  }
  return names;
}

function expectedIn(state) {
  const [row, [choice]] = [rowOf(state), TABLES.states[state]];
  const isAllowed = (symbol) => row[symbol] !== DEAD || (choice < 0 && choose(TABLES.look_ahead, choice, symbol) !== null);
  const ordinary = classOf(BOUNDS, LAST_POINT);
  if (!isAllowed(ordinary)) return oneOf(spelt(isAllowed)) || "the end of the input";
  // Nearly anything may come, as in a string. Then what leads elsewhere is worth naming.
  const isSpecial = (symbol) => row[symbol] !== DEAD && row[symbol] !== row[ordinary];
  if (row.some((_, symbol) => isSpecial(symbol))) return oneOf([...spelt(isSpecial), "more text"]);
  const excluded = spelt((symbol) => !isAllowed(symbol));
  return excluded.length ? `anything but ${oneOf(excluded)}` : "more text";
}

// Why no rule has matched.
function unmatchedMessage(input, match) {
  const { mode } = match.modesBefore;
  const inside = LABELS.get(mode) ? ` in ${LABELS.get(mode)}` : mode === "INITIAL" ? "" : ` in mode ${mode}`;
  const states = statesOf(input, match);
  const stop = match.start + states.length - 1;
  const found = stop < input.length ? inputRepr([input.points[stop]]) : "the end of the input";
  if (stop === match.start) return `unexpected ${TABLES.bytes ? "byte" : "character"} ${found}${inside}`;
  const state = states.at(-1);
  if (!EXPECTATIONS.has(state)) EXPECTATIONS.set(state, [typesAhead(state), expectedIn(state)]);
  const [[types, expected], [line, column]] = [EXPECTATIONS.get(state), input.locate(stop)];
  const subject = types && TABLES.labels ? types : (types || "a token") + inside;
  return `${subject} breaks off at line ${line}, column ${column}: expected ${expected}, found ${found}`;
}

function leftOpenMessage(mode, isHeld) {
  if (isHeld && mode === "INITIAL") return "the input ends inside this token";
  if (isHeld && !LABELS.get(mode)) return `the input ends inside this token, in mode ${mode}`;
  return `the input ends inside ${LABELS.get(mode) || `the ${mode}`} that starts here`;
}

// An error at the offset `at`. `words` is a function if they name a place, which an edit may move.
class Problem {
  constructor(at, words) {
    this.at = at;
    this.words = words;
  }

  get message() {
    return typeof this.words === "function" ? this.words() : this.words;
  }
}
