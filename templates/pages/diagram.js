// The drawing, which pans and zooms.
const READABLE_SCALE = 0.95; // Below this, labels are smaller than the page's own text.
const ZOOM_FACTOR = 1.4;
const PAN_PIXELS = 60;

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function notice(text) {
  return shape("svg", { class: "path", viewBox: "0 0 400 40" }, shape("text", { x: 200, y: 24 }, text));
}

class Diagram {
  constructor(drawings, onChange) {
    this.frame = byId("diagram");
    this.menu = byId("view");
    this.drawings = drawings;
    const groups = new Map([["", this.menu]]);
    drawings.forEach(({ group = "", title }, number) => {
      if (!groups.has(group)) {
        groups.set(group, Object.assign(element("optgroup"), { label: group }));
        this.menu.append(groups.get(group));
      }
      groups.get(group).append(new Option(title, number));
    });
    this.menu.onchange = this.onChange = onChange;
    byId("zoom-in").onclick = () => this.zoom(ZOOM_FACTOR);
    byId("zoom-out").onclick = () => this.zoom(1 / ZOOM_FACTOR);
    byId("zoom-fit").onclick = () => this.fit(0);
    this.frame.onpointerdown = (event) => this.grab(event);
    this.frame.onkeydown = (event) => this.press(event);
    this.frame.onpointermove = (event) => this.drag(event);
    this.frame.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.measure();
    new ResizeObserver(() => {
      this.measure();
      this.apply();
    }).observe(this.frame);
  }

  measure() {
    this.size = { width: this.frame.clientWidth, height: this.frame.clientHeight };
  }

  // The chosen drawing and the part in view. It goes by title, since a rebuilt menu may differ.
  read() {
    const [option] = this.menu.selectedOptions;
    return { group: option.parentElement.label, title: option.text, x: this.x, y: this.y, scale: this.scale };
  }

  write({ group, title, x, y, scale }) {
    const option = [...this.menu.options].find((each) => each.text === title && each.parentElement.label === group);
    if (!option) return;
    option.selected = true;
    this.onChange();
    Object.assign(this, { x: clamp(x, 0, this.width), y: clamp(y, 0, this.height), scale });
    this.apply();
  }

  // The chosen drawing of Graphviz's, with these states and edges lit.
  showDrawing(states, edges) {
    const drawing = this.drawings[this.menu.value];
    if (drawing !== this.drawing) {
      // Graphviz has escaped every label in this markup.
      const parsed = drawing.svg && new DOMParser().parseFromString(drawing.svg, "image/svg+xml");
      this.mount(parsed ? document.adoptNode(parsed.documentElement) : notice("There is no drawing of this."), READABLE_SCALE);
      this.drawing = drawing;
    }
    this.light(states, edges);
  }

  mount(svg, leastScale) {
    [, , this.width, this.height] = svg.getAttribute("viewBox").split(" ").map(Number);
    if (this.svg?.matches(".path") && svg.matches(".path")) fill(this.svg, [...svg.childNodes]);
    else this.frame.replaceChildren((this.svg = svg));
    this.drawing = null;
    this.fit(leastScale);
  }

  light(states, edges) {
    const lit = new Set(states.map((state) => `s${state}`));
    const taken = new Set(edges.map(([source, target]) => `s${source}->s${target}`));
    for (const group of this.svg.querySelectorAll(".node, .edge")) {
      const name = group.querySelector("title").textContent;
      group.classList.toggle("taken", taken.has(name));
      group.classList.toggle("lit", lit.has(name));
    }
    this.reveal([...this.svg.querySelectorAll(".lit")], [...this.svg.querySelectorAll(".taken")]);
  }

  // Brings the lit states into the frame, and with them as much of the edges taken as fits.
  reveal(nodes, edges) {
    const frame = this.frame.getBoundingClientRect();
    const [lit, taken] = [nodes, edges].map((parts) => parts.map((part) => part.getBoundingClientRect()));
    const isSeen = (box) => frame.left <= box.left && box.right <= frame.right && frame.top <= box.top && box.bottom <= frame.bottom;
    if (lit.every(isSeen)) return;
    const middleOn = (low, high, now, whole) => {
      const all = [...lit, ...taken];
      const middle = (Math.min(...all.map((box) => box[low])) + Math.max(...all.map((box) => box[high]))) / 2;
      const half = (frame[high] - frame[low]) / 2;
      const onScreen = clamp(middle, lit[0][high] - half + 40, lit[0][low] + half - 40);
      const wanted = now + (onScreen - frame[low] - half) / this.scale;
      const margin = Math.min(half / this.scale, whole / 2);
      return clamp(wanted, margin, whole - margin);
    };
    this.x = middleOn("left", "right", this.x, this.width);
    this.y = middleOn("top", "bottom", this.y, this.height);
    this.apply();
  }

  // `x` and `y` are the point of the drawing that is in the middle of the frame.
  fit(leastScale) {
    const whole = Math.min(this.size.width / this.width, this.size.height / this.height, 1.6);
    this.scale = Math.max(whole, leastScale);
    this.x = Math.min(this.width, this.size.width / this.scale) / 2;
    this.y = this.height / 2;
    this.apply();
  }

  zoom(factor) {
    this.scale = clamp(this.scale * factor, 0.02, 6);
    this.apply();
  }

  // Without Ctrl, the wheel scrolls the page. A pinch on a touchpad comes as a wheel with Ctrl.
  wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const frame = this.frame.getBoundingClientRect();
    const before = this.scale;
    this.zoom(Math.exp(-event.deltaY / 500));
    const shift = 1 / before - 1 / this.scale; // It keeps the point under the pointer still.
    this.x += (event.clientX - frame.left - frame.width / 2) * shift;
    this.y += (event.clientY - frame.top - frame.height / 2) * shift;
    this.apply();
  }

  // Only Tab gives the diagram the focus, so that after a drag the arrow keys still step.
  grab(event) {
    this.frame.setPointerCapture(event.pointerId);
    this.pointer = event;
    event.preventDefault();
    document.activeElement.blur();
  }

  drag(event) {
    if (!this.frame.hasPointerCapture(event.pointerId) || event.pointerId !== this.pointer.pointerId) return;
    this.pan(this.pointer.clientX - event.clientX, this.pointer.clientY - event.clientY);
    this.pointer = event;
  }

  pan(right, down) {
    this.x += right / this.scale;
    this.y += down / this.scale;
    this.apply();
  }

  press(event) {
    const action = {
      ArrowLeft: () => this.pan(-PAN_PIXELS, 0),
      ArrowRight: () => this.pan(PAN_PIXELS, 0),
      ArrowUp: () => this.pan(0, -PAN_PIXELS),
      ArrowDown: () => this.pan(0, PAN_PIXELS),
      "+": () => this.zoom(ZOOM_FACTOR),
      "-": () => this.zoom(1 / ZOOM_FACTOR),
    }[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  apply() {
    const [width, height] = [this.size.width / this.scale, this.size.height / this.scale];
    if (!(width > 0 && height > 0)) return;
    const viewBox = [this.x - width / 2, this.y - height / 2, width, height].join(" ");
    if (viewBox !== this.svg.getAttribute("viewBox")) this.svg.setAttribute("viewBox", viewBox);
  }
}
