// The path of the current match, drawn without Graphviz.

// The states of a match in order, with the steps round one loop gathered into one stop.
function stopsOf(walk) {
  const stops = [];
  walk.states.forEach((state, index) => {
    if (stops.at(-1)?.state === state) stops.at(-1).last = index;
    else stops.push({ state, first: index, last: index });
  });
  return stops;
}

// Rows run left to right and back again, so that a long path stays in view.
function drawPath(walk, step, width) {
  const [stepX, stepY, perRow] = [150, 130, Math.max(2, Math.floor(width / 170))];
  const index = Math.min(step, walk.states.length - 1);
  const every = stopsOf(walk);
  const current = every.findIndex((stop) => stop.last >= index);
  const firstShown = Math.max(0, Math.min(current - perRow, every.length - 3 * perRow));
  const stops = every.slice(firstShown, firstShown + 3 * perRow);
  const place = (at) => {
    const [row, column] = [Math.floor(at / perRow), at % perRow];
    return [70 + stepX * (row % 2 ? perRow - 1 - column : column), 80 + stepY * row];
  };
  const read = (from, to) => {
    let label = "";
    while (from < to && label.length < 7) label += walk.input.visible(walk.match.start + from++);
    return from < to ? `${label}…` : label;
  };
  const edge = (reached, line, tip, angle, label, [x, y]) => {
    const isRewound = step >= walk.states.length && reached > walk.accepted;
    const kind = reached > index ? "to-come" : isRewound ? "rewound" : "taken";
    const head = { points: "0,0 -9,-4 -9,4", transform: `translate(${tip}) rotate(${angle})` };
    const parts = [shape("path", { d: line, fill: "none" }), shape("polygon", head)];
    return shape("g", { class: `edge ${kind}` }, ...parts, shape("text", { x, y }, label));
  };

  const parts = stops.flatMap(({ state, first, last }, at) => {
    const [x, y] = place(at);
    const rule = walk.acceptAt(last);
    const colour = rule ? ` c${COLOURS.get(rule.type)}` : "";
    const when = first > index ? " to-come" : last >= index ? " lit" : "";
    const half = rule ? 44 : 22;
    const box = (grow) =>
      shape("rect", {
        x: x - half - grow, y: y - 22 - grow, width: 2 * (half + grow), height: 44 + 2 * grow,
        rx: rule ? 10 + grow : 22,
      });
    const node = shape("g", { class: `node${colour}${when}` }, box(0), ...(rule ? [box(4)] : []));
    node.append(shape("text", { x, y: rule ? y - 3 : y + 5 }, state === DEAD ? "∅" : state));
    if (rule) {
      const squeeze = rule.name.length > 9 ? { textLength: 80, lengthAdjust: "spacingAndGlyphs" } : {};
      node.append(shape("text", { x, y: y + 14, ...squeeze }, rule.name));
    }
    const drawn = [node];
    if (last > first) {
      const loop = `M${x + 8},${y - 26} c0,-30 30,-30 14,-3`;
      drawn.push(edge(first + 1, loop, [x + 19, y - 24], 118, read(first, last), [x + 36, y - 54]));
    }
    if (at) {
      const [fromX, fromY] = place(at - 1);
      const [dx, dy] = [Math.sign(x - fromX), Math.sign(y - fromY)];
      const fromHalf = walk.acceptAt(stops[at - 1].last) ? 48 : 22;
      const tip = [x - dx * (half + (rule ? 4 : 0)), y - dy * (rule ? 26 : 22)];
      const line = `M${fromX + dx * fromHalf},${fromY + dy * 26} L${tip[0] - 5 * dx},${tip[1] - 5 * dy}`;
      const middle = [(fromX + dx * fromHalf + tip[0]) / 2 - 14 * dy, (fromY + y) / 2 - 9];
      drawn.push(edge(first, line, tip, dy ? 90 : 90 - 90 * dx, read(first - 1, first), middle));
    }
    return drawn;
  });
  const size = [stepX * (Math.min(stops.length, perRow) - 1) + 150, place(stops.length - 1)[1] + 60];
  return shape("svg", { class: "path", viewBox: `0 0 ${size.join(" ")}` }, ...parts);
}
