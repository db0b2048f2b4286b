// Ties the parts together: typing scans, and stepping moves every view.
const MOST_ROWS = 2000;
const MOST_COLOURED = 20000;
const page = { scan: null, matchIndex: 0, walk: null, step: 0, marks: [] };
const diagram = new Diagram(() => diagram.show(page.walk, page.step));

function goTo(matchIndex, step) {
  const { matches, input } = page.scan;
  page.matchIndex = Math.max(0, Math.min(matchIndex, matches.length - 1));
  const match = matches[page.matchIndex];
  if (page.walk?.match !== match) page.walk = match ? new Walk(input, match) : null;
  page.step = Math.min(step, page.walk?.lastStep ?? 0);
  showStep(page.walk, page.step);
  diagram.show(page.walk, page.step);
  for (const [token, mark] of page.marks) {
    mark.classList.toggle("current", Boolean(match) && token.start <= match.start && match.start < token.end);
  }
  revealCurrentRow();
  const isLast = page.matchIndex >= matches.length - 1 && page.step === (page.walk?.lastStep ?? 0);
  byId("back").disabled = byId("previous-token").disabled = !page.matchIndex && !page.step;
  byId("forward").disabled = byId("next-token").disabled = isLast;
}

// Scrolls the table alone. `scrollIntoView` would move the whole page on a phone.
function revealCurrentRow() {
  const [row, box] = [document.querySelector("#tokens .current"), byId("tokens").parentElement];
  const top = row ? row.offsetTop - box.scrollTop : null;
  if (row && (top < row.offsetHeight || top + row.offsetHeight > box.clientHeight)) {
    box.scrollTop = row.offsetTop - 2 * row.offsetHeight;
  }
}

function goToOffset(offset) {
  const index = page.scan.matches.findIndex((match) => match.end > offset);
  goTo(index < 0 ? Infinity : index, Infinity);
}

function move(direction, wholeMatch) {
  const { matchIndex, step, walk } = page;
  const isAtVerdict = step === walk?.lastStep;
  if (direction < 0) {
    if (step && !wholeMatch) goTo(matchIndex, step - 1);
    else goTo(matchIndex - 1, matchIndex ? Infinity : 0);
  } else if (!isAtVerdict) {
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
    page.marks.push([token, span]);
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
    row.onclick = () => goToOffset(token.start);
    page.marks.push([token, row]);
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
  page.scan = new Scan(byId("input").value);
  page.marks = [];
  showColours();
  showTokens();
}

function followCaret(isTyping) {
  const caret = page.scan.input.units.findIndex((unit) => unit >= byId("input").selectionStart);
  goToOffset(isTyping ? caret - 1 : caret);
}

function showTransitions() {
  const rowCount = Math.min(NEXT.length, Math.ceil(60000 / END));
  const names = new Map(data.starts.flatMap(([mode, states]) => states.map((state) => [state, mode])));
  const row = (tag, cells) => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  const body = element("tbody");
  fill(body, NEXT.slice(0, rowCount).map((targets, state) => {
    const winners = Object.values(data.winnerBefore[state] ?? [data.states[state][0]]);
    const accepts = [...new Set(winners)].map((number) => data.rules[number]?.name).join(" or ");
    const label = names.has(state) ? `${state} ← ${names.get(state)}` : state;
    return row("td", [label, accepts, ...Array.from(targets, (target) => (target === DEAD ? "" : target))]);
  }));
  const head = element("thead", "", row("th", ["state", "accepts", ...data.classNames]));
  const note = rowCount < NEXT.length ? `The first ${rowCount} states are listed.` : "";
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
byId("back").onclick = () => move(-1, false);
byId("forward").onclick = () => move(1, false);
byId("previous-token").onclick = () => move(-1, true);
byId("next-token").onclick = () => move(1, true);
byId("table-details").addEventListener("toggle", showTransitions, { once: true });
document.onkeydown = (event) => {
  const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!direction || event.altKey || event.metaKey || event.target.matches("textarea, select")) return;
  event.preventDefault();
  move(direction, event.shiftKey);
};

byId("input").value = data.sample;
rescan();
goTo(0, 0);
