// Ties the parts together: typing scans, and stepping moves every view.
const MOST_ROWS = 2000;
const MOST_COLOURED = 20000;
const page = { scan: null, matchIndex: 0, walk: null, step: 0, highlights: [] };
const PATH_VIEW = "path";
// A text box turns each carriage return into a line feed. So it gets a sign that the sample lacks.
const RETURN_SIGN = (data.sample.includes("\r") && [..."␍↵⏎"].find((sign) => !data.sample.includes(sign))) || "\r";
const COLOURS = new Map(data.colours);
const diagram = new Diagram(data.drawings, showDiagram);
const player = new Player({
  restart: () => goTo(0, 0),
  move,
  isAtStart: () => !page.matchIndex && !page.step,
  isAtEnd: () => page.matchIndex >= page.scan.matches.length - 1 && page.step === (page.walk?.lastStep ?? 0),
});

function chipClass(token) {
  if (token.problem) return "chip error";
  return token.skipped ? "chip skipped" : `chip c${COLOURS.get(token.type) ?? 0}`;
}

function showDiagram() {
  const { walk, step } = page;
  if (diagram.menu.value === PATH_VIEW) {
    diagram.mount(walk ? drawPath(walk, step, diagram.frame.clientWidth) : notice(""), 0);
  } else {
    const states = walk ? walk.states.slice(0, step + 1) : [];
    diagram.showDrawing(states.slice(-1), states.slice(1).map((state, at) => [states[at], state]));
  }
}

function goTo(matchIndex, step) {
  const { matches, input } = page.scan;
  page.matchIndex = Math.max(0, Math.min(matchIndex, matches.length - 1));
  const match = matches[page.matchIndex];
  if (page.walk?.match !== match) page.walk = match ? new Walk(input, match) : null;
  page.step = Math.min(step, page.walk?.lastStep ?? 0);
  showStep(page.walk, page.step);
  showDiagram();
  for (const [token, shown] of page.highlights) {
    shown.classList.toggle("current", Boolean(match) && token.start <= match.start && match.start < token.end);
  }
  revealCurrentRow(byId("tokens"));
  player.update();
}

function goToOffset(offset) {
  const index = page.scan.matches.findIndex((match) => match.end > offset);
  goTo(index < 0 ? Infinity : index, Infinity);
}

function move(direction, wholeMatch) {
  if (player.endPreview(direction)) return;
  const { matchIndex, step, walk } = page;
  const isAtResult = step === walk?.lastStep;
  if (direction < 0) {
    if (step && !wholeMatch) goTo(matchIndex, step - 1);
    else goTo(matchIndex - 1, matchIndex ? Infinity : 0);
  } else if (!isAtResult) {
    goTo(matchIndex, wholeMatch ? Infinity : step + 1);
  } else if (matchIndex < page.scan.matches.length - 1) {
    goTo(matchIndex + 1, wholeMatch ? Infinity : 0);
  }
}

function showColours() {
  const { tokens, input } = page.scan;
  const text = byId("input").value;
  const shown = tokens.slice(0, MOST_COLOURED);
  const spans = shown.map((token) => {
    const span = element("span", chipClass(token), text.slice(input.units[token.start], input.units[token.end]));
    page.highlights.push([token, span]);
    return span;
  });
  // The line feed gives an empty last line its height.
  fill(byId("coloured"), [...spans, text.slice(input.units[shown.at(-1)?.end ?? 0]) + "\n"]);
}

function showTokens() {
  const { tokens, input } = page.scan;
  const listed = tokens.filter((token) => byId("show-skipped").checked || !token.skipped);
  const rows = listed.slice(0, MOST_ROWS).map((token) => {
    const text = element("td", "", quote(input.slice(token.start, token.end)));
    if (token.problem) text.append(element("p", "problem", token.problem));
    const type = element("td", "", element("span", chipClass(token), token.type));
    const row = element("tr", "", element("td", "faint", input.locate(token.start).join(":")), type, text);
    row.onclick = () => {
      player.pause();
      goToOffset(token.start);
    };
    page.highlights.push([token, row]);
    return row;
  });
  fill(byId("tokens").tBodies[0], rows);
  byId("tokens-note").textContent = listed.length > MOST_ROWS ? `The first ${MOST_ROWS} are listed.` : "";
  const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const errors = tokens.filter((token) => token.problem).length;
  const made = tokens.filter((token) => !token.skipped).length - errors;
  byId("summary").textContent = `${counted(made, "token")}, ${counted(errors, "error")}`;
  byId("summary").classList.toggle("bad", errors > 0);
}

function rescan() {
  page.scan = new Scan(byId("input").value.replaceAll(RETURN_SIGN, "\r"));
  page.highlights = [];
  showColours();
  showTokens();
}

function followCaret(isTyping) {
  const caret = page.scan.input.units.findIndex((unit) => unit >= byId("input").selectionStart);
  player.pause(isTyping || caret === page.scan.input.length);
  goToOffset(isTyping ? caret - 1 : caret);
}

function showTransitions() {
  const rowCount = Math.min(STATE_COUNT, Math.ceil(60000 / END));
  const names = new Map([...MODES].flatMap(([mode, { starts }]) => starts.map((state) => [state, mode])));
  const row = (tag, cells) => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  const body = element("tbody");
  fill(body, Array.from({ length: rowCount }, (_, state) => {
    const accepts = possibleWinners(state).map((rule) => rule.name).join(" or ");
    const label = names.has(state) ? `${state} ← ${names.get(state)}` : state;
    return row("td", [label, accepts, ...Array.from(rowOf(state), (target) => (target === DEAD ? "" : target))]);
  }));
  const head = element("thead", "", row("th", ["state", "accepts", ...data.classNames]));
  const note = rowCount < STATE_COUNT ? `The first ${rowCount} states are listed.` : "";
  byId("transitions").replaceChildren(element("table", "", head, body), element("p", "faint", note));
}

byId("input").oninput = () => {
  rescan();
  followCaret(true);
};
byId("input").onclick = () => followCaret(false);
byId("show-skipped").onchange = () => {
  rescan();
  goTo(page.matchIndex, page.step);
};
byId("table-details").addEventListener("toggle", showTransitions, { once: true });

diagram.menu.prepend(new Option("The path just taken", PATH_VIEW));
diagram.menu.value = data.drawings.length && STATE_COUNT <= 40 ? 0 : PATH_VIEW;
byId("input").value = data.sample.replaceAll("\r", RETURN_SIGN);
rescan();
goTo(0, 0);
