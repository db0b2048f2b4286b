// The drawing: one of Graphviz's, or the path of the current match. It pans and zooms.
const PATH_VIEW = "path";

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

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
  const spelt = (from, to) => {
    const chars = [...walk.input.slice(walk.match.start + from, walk.match.start + to)];
    return chars.slice(0, 7).map(visible).join("") + (chars.length > 7 ? "…" : "");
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
      const squeeze = rule.name.length > 10 ? { textLength: 80, lengthAdjust: "spacingAndGlyphs" } : {};
      node.append(shape("text", { x, y: y + 14, ...squeeze }, rule.name));
    }
    const drawn = [node];
    if (last > first) {
      const loop = `M${x + 8},${y - 26} c0,-30 30,-30 14,-3`;
      drawn.push(edge(first + 1, loop, [x + 19, y - 24], 118, spelt(first, last), [x + 36, y - 54]));
    }
    if (at) {
      const [fromX, fromY] = place(at - 1);
      const [dx, dy] = [Math.sign(x - fromX), Math.sign(y - fromY)];
      const fromHalf = walk.acceptAt(stops[at - 1].last) ? 48 : 22;
      const tip = [x - dx * (half + (rule ? 4 : 0)), y - dy * (rule ? 26 : 22)];
      const line = `M${fromX + dx * fromHalf},${fromY + dy * 26} L${tip[0] - 5 * dx},${tip[1] - 5 * dy}`;
      const middle = [(fromX + dx * fromHalf + tip[0]) / 2 - 14 * dy, (fromY + y) / 2 - 9];
      drawn.push(edge(first, line, tip, dy ? 90 : 90 - 90 * dx, spelt(first - 1, first), middle));
    }
    return drawn;
  });
  const size = [stepX * (Math.min(stops.length, perRow) - 1) + 150, place(stops.length - 1)[1] + 60];
  return shape("svg", { class: "path", viewBox: `0 0 ${size.join(" ")}` }, ...parts);
}

class Diagram {
  constructor(onChange) {
    this.frame = byId("diagram");
    this.menu = byId("view");
    this.menu.append(new Option("The path just taken", PATH_VIEW));
    const groups = new Map([["", this.menu]]);
    data.drawings.forEach(({ group, title }, number) => {
      if (!groups.has(group)) {
        groups.set(group, Object.assign(element("optgroup"), { label: group }));
        this.menu.append(groups.get(group));
      }
      groups.get(group).append(new Option(title, number));
    });
    if (data.drawings.length && NEXT.length <= 40) this.menu.value = 0;
    this.menu.onchange = onChange;
    byId("zoom-in").onclick = () => this.zoom(1.4);
    byId("zoom-out").onclick = () => this.zoom(1 / 1.4);
    byId("zoom-fit").onclick = () => this.fit(0);
    this.frame.onpointerdown = (event) => this.frame.setPointerCapture(event.pointerId);
    this.frame.onpointermove = (event) => this.drag(event);
    this.frame.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    new ResizeObserver(() => this.apply()).observe(this.frame);
  }

  show(walk, step) {
    const view = this.menu.value;
    if (view === PATH_VIEW) {
      const empty = shape("svg", { viewBox: "0 0 1 1" });
      this.mount(walk ? drawPath(walk, step, this.frame.clientWidth) : empty, 0);
    } else {
      if (view !== this.shown) {
        // Graphviz has escaped every label in this markup.
        const parsed = new DOMParser().parseFromString(data.drawings[view].svg, "image/svg+xml");
        this.mount(document.adoptNode(parsed.documentElement), 0.9);
      }
      this.light(walk ? walk.states.slice(0, step + 1) : []);
    }
    this.shown = view;
  }

  mount(svg, leastScale) {
    [, , this.width, this.height] = svg.getAttribute("viewBox").split(" ").map(Number);
    this.svg = svg;
    this.frame.replaceChildren(svg);
    this.fit(leastScale);
  }

  light(states) {
    const taken = new Set(states.slice(1).map((state, at) => `s${states[at]}->s${state}`));
    for (const group of this.svg.querySelectorAll(".node, .edge")) {
      const name = group.querySelector("title").textContent;
      group.classList.toggle("taken", taken.has(name));
      if (group.classList.toggle("lit", name === `s${states.at(-1)}`)) this.reveal(group);
    }
  }

  reveal(node) {
    const [box, frame] = [node.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    const isLeftOut = box.left < frame.left || box.right > frame.right;
    const isAboveOrBelow = box.top < frame.top || box.bottom > frame.bottom;
    if (isLeftOut) this.x += (box.left - frame.left - frame.width / 4) / this.scale;
    if (isAboveOrBelow) this.y += (box.top - frame.top - frame.height / 2) / this.scale;
    this.apply();
  }

  // `x` and `y` are the point of the drawing that is in the middle of the frame.
  fit(leastScale) {
    const { clientWidth, clientHeight } = this.frame;
    const whole = Math.min(clientWidth / this.width, clientHeight / this.height, 1.5);
    this.scale = whole < leastScale / 2 ? leastScale : whole;
    this.x = Math.min(this.width, clientWidth / this.scale) / 2;
    this.y = this.height / 2;
    this.apply();
  }

  zoom(factor) {
    this.scale = Math.min(6, Math.max(0.02, this.scale * factor));
    this.apply();
  }

  wheel(event) {
    event.preventDefault();
    const frame = this.frame.getBoundingClientRect();
    const before = this.scale;
    this.zoom(Math.exp(-event.deltaY / 500));
    const shift = 1 / before - 1 / this.scale; // It keeps the point under the pointer still.
    this.x += (event.clientX - frame.left - frame.width / 2) * shift;
    this.y += (event.clientY - frame.top - frame.height / 2) * shift;
    this.apply();
  }

  drag(event) {
    if (!this.frame.hasPointerCapture(event.pointerId)) return;
    this.x -= event.movementX / this.scale;
    this.y -= event.movementY / this.scale;
    this.apply();
  }

  apply() {
    const [width, height] = [this.frame.clientWidth / this.scale, this.frame.clientHeight / this.scale];
    if (!(width > 0 && height > 0)) return;
    this.svg.setAttribute("viewBox", [this.x - width / 2, this.y - height / 2, width, height].join(" "));
  }
}
