// The page of a regex, grammar or automaton: it runs an NFA or DFA on one whole word.
const language = JSON.parse(byId("data").textContent);
const shown = { view: null, chars: [], sets: [], step: 0 };
const picture = new Diagram(language.views, () => runWord(shown.step));
const wordPlayer = new Player({
  restart: () => showWordStep(0),
  move: (direction) => wordPlayer.endPreview(direction) || showWordStep(shown.step + direction),
  isAtStart: () => shown.step === 0,
  isAtEnd: () => shown.step === shown.sets.length - 1,
});

const isSymbol = (char) => language.ranges.flat().some(([low, high]) => low <= char.codePointAt(0) && char.codePointAt(0) <= high);

// As for `explain --run`, a lone ε is the empty word unless the automaton reads that letter.
function typedWord() {
  const text = byId("input").value;
  const isSign = ["ε", "ϵ", "λ"].includes(text);
  const asLetter = `Here ${text} is a letter that the automaton reads. For the empty word, leave the box empty.`;
  byId("word-note").textContent = !isSign ? "" : isSymbol(text) ? asLetter : `${text} stands for the empty word.`;
  return isSign && !isSymbol(text) ? [] : [...text];
}

// The states that `char` leads to, closed under ε, and the edges taken. An ε-edge has no ranges.
function advance(view, states, char) {
  const point = char?.codePointAt(0);
  const reached = new Set(char ? [] : states);
  const taken = [];
  const take = (state, isWanted) => {
    for (const { to } of view.states[state].edges.filter(({ reads }) => isWanted(language.ranges[reads]))) {
      reached.add(to);
      taken.push([state, to]);
    }
  };
  for (const state of states) take(state, (ranges) => ranges.some(([low, high]) => low <= point && point <= high));
  for (const state of reached) take(state, (ranges) => !ranges.length);
  return { states: [...reached].sort((one, other) => one - other), taken };
}

function namesOf(states) {
  const names = states.map((state) => shown.view.states[state].name);
  if (!names.length) return "none";
  return shown.view.isDeterministic ? names[0] : `{${names.join(", ")}}`;
}

function firstFinal(states) {
  return states.map((state) => shown.view.states[state]).find((state) => state.accepts);
}

function wordStory() {
  const { chars, sets, step, view } = shown;
  const { states } = sets[step];
  if (!view.starts.length) return "The language is empty, so every word is rejected.";
  const edge = step ? `${namesOf(sets[step - 1].states)} on ${quote(chars[step - 1])}` : "";
  if (!states.length) return `No edge leaves ${edge}, so the word is rejected.`;
  const move = step ? `From ${edge}, the run goes to ${namesOf(states)}.` : `The run starts in ${namesOf(states)}.`;
  if (step < chars.length) return move;
  const final = firstFinal(states);
  if (final) return `${move} The word ends, and ${final.name} is final, so it is accepted.`;
  return `${move} The word ends in no final state, so it is rejected.`;
}

function showWordStep(step) {
  const { chars, sets } = shown;
  shown.step = Math.max(0, Math.min(step, sets.length - 1));
  const { states, taken } = sets[shown.step];
  showTape(chars.length, shown.step, (index) => visible(chars[index]), () => []);
  byId("character").textContent = shown.step ? quote(chars[shown.step - 1]) : "–";
  byId("state").textContent = namesOf(states);
  byId("story").textContent = wordStory();
  picture.showDrawing(states, taken);
  const current = new Set(states);
  [...byId("states").tBodies[0].rows].forEach((row, state) => row.classList.toggle("current", current.has(state)));
  revealCurrentRow(byId("states"));
  wordPlayer.update();
}

function showStates(view) {
  byId("state-heading").textContent = view.isDeterministic ? "State" : "States";
  fill(byId("states").tBodies[0], view.states.map(({ name, accepts, edges }, state) => {
    const signs = (view.starts.includes(state) ? "→" : "") + (accepts ? "*" : "");
    const listed = edges.map(({ label, to }) => element("span", "move", `${label} → ${view.states[to].name}`));
    return element("tr", "", element("td", "", signs), element("td", "", name), element("td", "", ...listed));
  }));
}

function runWord(step) {
  const view = language.views[picture.menu.value];
  if (view !== shown.view) showStates(view);
  byId("nfa-note").hidden = view.isDeterministic;
  const chars = typedWord();
  const sets = [advance(view, view.starts)];
  for (const char of chars) {
    if (!sets.at(-1).states.length) break;
    sets.push(advance(view, sets.at(-1).states, char));
  }
  Object.assign(shown, { view, chars, sets });
  const isAccepted = Boolean(firstFinal(sets.at(-1).states));
  byId("summary").textContent = isAccepted ? "accepted" : "rejected";
  byId("summary").className = isAccepted ? "good" : "bad";
  showWordStep(step);
}

function setWord(word) {
  byId("input").value = word;
  runWord(0);
}

// Enter adds nothing to the word. With Shift it adds a line feed, if the automaton reads one.
byId("input").onkeydown = (event) => {
  if (event.key !== "Enter" || event.isComposing || (event.shiftKey && isSymbol("\n"))) return;
  event.preventDefault();
  byId("input").oninput();
};
byId("input").oninput = () => {
  const { value } = byId("input");
  if (value.endsWith("\n") && !isSymbol("\n")) byId("input").value = value.replace(/\n+$/, ""); // From a pasted line.
  wordPlayer.pause(true);
  runWord(Infinity);
};
byId("show-dfa").onclick = () => {
  picture.menu.value = language.views.findIndex((view) => view.isDeterministic);
  picture.menu.focus();
  runWord(shown.step);
};
picture.menu.value = language.firstView;
setWord(language.sample);

KEPT.set("text", { read: () => byId("input").value, write: setWord, sample: byId("input").value });
KEPT.set("step", {
  read: () => [shown.step, wordPlayer.isPreview],
  write([step, isPreview]) {
    wordPlayer.pause(isPreview);
    showWordStep(isPreview ? Infinity : step);
  },
});
KEPT.set("diagram", picture);
