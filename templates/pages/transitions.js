// The transition table, which is made when it is first opened.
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

byId("table-details").addEventListener("toggle", showTransitions, { once: true });
