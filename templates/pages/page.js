// Ties the parts together: typing scans, and stepping moves every view.
const page = { scan: new Scan(""), errors: [], matchIndex: 0, walk: null, step: 0, litOffset: null };
const PATH_VIEW = "path";
const NUMBERS = new Intl.NumberFormat("en");
const editor = new Editor(followTyping, followCaret);
const tokenList = new RowList(byId("tokens"), tokenRow, (token) => showPlace(token.start));
const errorList = new RowList(byId("errors"), errorRow, (token) => showPlace(token.problem.at));
const diagram = new Diagram(data.drawings, showDiagram);
const player = new Player({
  restart: () => stepTo(0, 0),
  move,
  isAtStart: () => !page.matchIndex && !page.step,
  isAtEnd: () => page.matchIndex >= page.scan.matches.length - 1 && page.step === (page.walk?.lastStep ?? 0),
});

function showDiagram() {
  const { walk, step } = page;
  if (diagram.menu.value === PATH_VIEW) {
    diagram.mount(walk ? drawPath(walk, step, diagram.size.width) : notice(""), 0);
  } else {
    const states = walk ? walk.states.slice(0, step + 1) : [];
    const edges = new Set(states.slice(1).map((state, at) => states[at] * STATE_COUNT + state));
    diagram.showDrawing(states.slice(-1), [...edges].map((edge) => [Math.floor(edge / STATE_COUNT), edge % STATE_COUNT]));
  }
}

// The last of `tokens` that starts at `offset` or before, and whether it holds that character.
function tokenAt(tokens, offset) {
  const index = firstIndex(tokens.length, (at) => tokens[at].start > offset) - 1;
  return [index, offset < tokens[index]?.end];
}

// The text lights the character at `offset`, and scrolls to it. With null it stays as it is.
function goTo(matchIndex, step, offset) {
  const { matches, tokens } = page.scan;
  page.matchIndex = clamp(matchIndex, 0, matches.length - 1);
  const match = matches[page.matchIndex];
  if (page.walk?.match !== match) page.walk = match ? new Walk(page.scan, match, page.errors) : null;
  page.step = Math.min(step, page.walk?.lastStep ?? 0);
  page.litOffset = offset;
  const start = match?.start ?? 0;
  editor.mark(tokens[tokenAt(tokens, start)[0]], offset);
  for (const list of [errorList, tokenList]) list.moveTo(...tokenAt(list.items, start));
  showStep(page.walk, page.step);
  showDiagram();
  player.update();
}

// The text follows the character that is read. A whole match, with step Infinity, shows its start.
function stepTo(matchIndex, step) {
  const match = page.scan.matches[clamp(matchIndex, 0, page.scan.matches.length - 1)];
  goTo(matchIndex, step, match ? match.start + (step === Infinity ? 0 : Math.max(step - 1, 0)) : null);
}

function matchIndexAt(offset) {
  const { matches } = page.scan;
  return firstIndex(matches.length, (index) => matches[index].end > offset);
}

function showPlace(offset) {
  player.pause();
  goTo(matchIndexAt(offset), Infinity, offset);
}

function move(direction, wholeMatch) {
  if (player.endPreview(direction)) return;
  const { matchIndex, step, walk } = page;
  const isAtResult = step === walk?.lastStep;
  if (direction < 0) {
    if (step && !wholeMatch) stepTo(matchIndex, step - 1);
    else stepTo(matchIndex - 1, matchIndex ? Infinity : 0);
  } else if (!isAtResult) {
    stepTo(matchIndex, wholeMatch ? Infinity : step + 1);
  } else if (matchIndex < page.scan.matches.length - 1) {
    stepTo(matchIndex + 1, wholeMatch ? Infinity : 0);
  }
}

function placeCell(offset) {
  return element("td", "faint", page.scan.input.locate(offset).join(":"));
}

function tokenRow(token) {
  const text = element("td", "", page.scan.input.quote(token.start, token.end));
  const caveat = token.rule && caveatOf(token.rule);
  if (token.problem) text.append(element("span", "problem", " ", token.problem.message));
  if (caveat) text.append(Object.assign(element("span", "caveat", " may differ"), { title: caveat }));
  return element("tr", "", placeCell(token.start), element("td", "", element("span", chipClass(token), token.type)), text);
}

function errorRow({ problem }) {
  const message = Object.assign(element("td", "problem", problem.message), { title: problem.message });
  return element("tr", "", placeCell(problem.at), message);
}

function listTokens() {
  const { tokens } = page.scan;
  const made = tokens.filter((token) => !token.skipped);
  page.errors = made.filter((token) => token.problem);
  tokenList.take(byId("show-skipped").checked ? tokens : made);
  errorList.take(page.errors);
  byId("errors-part").hidden = !page.errors.length;
  const counted = (count, noun) => `${NUMBERS.format(count)} ${noun}${count === 1 ? "" : "s"}`;
  showText("summary", `${counted(made.length - page.errors.length, "token")}, ${counted(page.errors.length, "error")}`);
  byId("summary").classList.toggle("bad", page.errors.length > 0);
}

function rescan() {
  page.scan.edit(editor.text);
  page.walk = null;
  editor.take(page.scan);
  listTokens();
}

function followTyping() {
  rescan();
  player.pause(!editor.isLong); // In a long text, to begin anew would lose the user's place.
  goTo(matchIndexAt(editor.caret - 1), Infinity, null);
}

function followCaret() {
  player.pause(!editor.isLong && editor.caret === page.scan.input.length);
  goTo(matchIndexAt(editor.caret), Infinity, null);
}

function setText(text) {
  editor.text = text;
  rescan();
  player.pause();
  goTo(0, 0, null);
}

// On a phone the lists are far below what a tap on them changes.
for (const { table } of [tokenList, errorList]) {
  table.tBodies[0].addEventListener("click", () => {
    if (byId("story").getBoundingClientRect().bottom < 0) byId("input-card").scrollIntoView();
  });
}
byId("show-skipped").onchange = () => {
  listTokens();
  goTo(page.matchIndex, page.step, null);
};
for (const rule of new Map(RULES.map((each) => [each.id, each])).values()) {
  if (caveatOf(rule)) byId("rules").tBodies[0].rows[rule.id].cells[2].append(element("p", "caveat", caveatOf(rule)));
}
diagram.menu.prepend(new Option("The path just taken", PATH_VIEW));
diagram.menu.value = data.drawings.length && STATE_COUNT <= 40 ? 0 : PATH_VIEW;
setText(data.sample);

// After a reload the tokens may be others, so the stepper goes by the place in the text.
KEPT.set("text", { read: () => editor.text, write: setText, sample: data.sample });
KEPT.set("step", {
  read: () => [page.walk?.match.start ?? 0, page.step === page.walk?.lastStep ? null : page.step, page.litOffset, player.isPreview],
  write([start, step, litOffset, isPreview]) {
    player.pause(isPreview);
    goTo(matchIndexAt(start), step ?? Infinity, litOffset);
  },
});
KEPT.set("diagram", diagram);
