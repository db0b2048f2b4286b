// The text box, which is transparent, and the coloured copy of its text that lies behind it.
const LONGEST_WRAPPED = 2000; // Longer texts do not wrap, so each line's place is known without drawing it.
const LONGEST_WHOLE_LINE = 400;
const MOST_TRIES = 4; // To find a place in a long line, whose widths are only estimated.

function chipClass(token) {
  if (token.problem) return "chip error";
  return token.skipped ? "chip skipped" : `chip c${COLOURS.get(token.type) ?? 0}`;
}

// A *unit* is an index into the box's value, in UTF-16. An *offset* is the scan's index, in code
// points or bytes. `Input` converts between the two.
class Editor {
  constructor(onType, onCaret) {
    this.box = byId("input");
    this.copy = byId("coloured");
    this.scan = null;
    this.current = null; // The token that is outlined.
    this.here = null; // The unit that is lit.
    this.widths = new Map(); // Of each character.
    this.stretches = new Map(); // For each long line: its true width divided by the estimate.
    this.estimates = new Map(); // For each long line in view, the width of the text before its colours.
    this.box.oninput = onType;
    this.box.onclick = onCaret;
    this.box.onkeyup = ({ key }) => /^(Arrow|Page|Home|End)/.test(key) && onCaret();
    this.box.onscroll = () => this.draw();
    new ResizeObserver(() => this.draw()).observe(this.box);
  }

  get text() {
    return this.returnSign ? this.box.value.replaceAll(this.returnSign, "\r") : this.box.value;
  }

  // A text box turns each carriage return into a line feed. So an unused sign stands for it.
  set text(text) {
    this.returnSign = text.includes("\r") && [..."␍↵⏎"].find((sign) => !text.includes(sign));
    this.fitTo(text);
    this.box.value = this.returnSign ? text.replaceAll("\r", this.returnSign) : text;
    this.box.setSelectionRange(0, 0);
  }

  get caret() {
    const { selectionDirection, selectionStart, selectionEnd } = this.box;
    return this.scan.input.offsetOfUnit(selectionDirection === "backward" ? selectionStart : selectionEnd);
  }

  fitTo(text) {
    this.isLong = text.length > LONGEST_WRAPPED;
    byId("editor").classList.toggle("long", this.isLong);
  }

  // Takes a new scan. Nothing is drawn until `mark` is called.
  take(scan) {
    this.scan = scan;
    this.value = this.box.value;
    this.fitTo(this.value);
    this.lineStarts = [0];
    for (let at = 0; (at = this.value.indexOf("\n", at) + 1); ) this.lineStarts.push(at);
  }

  // With an `offset`, it lights that character and scrolls to it.
  mark(token, offset) {
    const { input } = this.scan;
    this.current = token;
    this.here = offset === null || !input.length ? null : input.unitOf(Math.min(offset, input.length - 1));
    if (this.here === null) return this.draw();
    let lit = null;
    for (let tries = 0; !lit && tries < MOST_TRIES; tries++) {
      if (this.isLong) this.scrollNear(this.here);
      this.draw();
      lit = this.copy.querySelector(".here");
    }
    if (!lit) return;
    const [place, frame] = [lit.getClientRects()[0], this.box.getBoundingClientRect()];
    this.scrollTo(place.left - frame.left + this.box.scrollLeft, place.top - frame.top + this.box.scrollTop, place.height);
    this.draw();
  }

  scrollNear(unit) {
    const line = firstIndex(this.lineStarts.length, (index) => this.lineStarts[index] > unit) - 1;
    const height = this.lineHeight();
    const x = this.advance(this.lineStarts[line], unit, Infinity).x * (this.stretches.get(line) ?? 1);
    this.scrollTo(x, line * height + this.padding(), height);
  }

  scrollTo(x, y, height) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.box;
    if (y < scrollTop || y + height > scrollTop + clientHeight) this.box.scrollTop = y + (height - clientHeight) / 2;
    if (x < scrollLeft || x + height > scrollLeft + clientWidth) this.box.scrollLeft = x - clientWidth / 2;
  }

  padding() {
    return parseFloat(getComputedStyle(this.box).paddingTop);
  }

  // A browser rounds the style's height when it zooms, and over thousands of lines that adds up.
  lineHeight() {
    const { scrollHeight, clientHeight } = this.box;
    if (scrollHeight <= 2 * clientHeight) return parseFloat(getComputedStyle(this.box).lineHeight);
    return (scrollHeight - 2 * this.padding()) / this.lineStarts.length;
  }

  // Goes along a line until the unit `end` or the distance `right`. The distance is an estimate.
  advance(start, end, right) {
    const tab = 4 * this.widthOf(32);
    let [unit, x] = [start, 0];
    while (unit < end && x < right) {
      const point = this.value.codePointAt(unit);
      x += point === 9 ? tab - (x % tab) : this.widthOf(point);
      unit += point > 0xffff ? 2 : 1;
    }
    return { unit, x };
  }

  widthOf(point) {
    if (!this.widths.has(point)) {
      const { fontSize, fontFamily } = getComputedStyle(this.box);
      this.ruler ??= Object.assign(element("canvas").getContext("2d"), { font: `${fontSize} ${fontFamily}` });
      this.widths.set(point, this.ruler.measureText(String.fromCodePoint(point)).width);
    }
    return this.widths.get(point);
  }

  draw(tries = MOST_TRIES) {
    if (!this.scan) return;
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.box;
    let [nodes, top] = [[], 0];
    this.estimates.clear();
    if (this.isLong) {
      const height = this.lineHeight();
      const first = clamp(Math.floor(scrollTop / height) - 1, 0, this.lineStarts.length - 1);
      const last = Math.min(first + Math.ceil(clientHeight / height) + 2, this.lineStarts.length);
      for (let line = first; line < last; line++) nodes.push(element("div", "", ...this.lineNodes(line, scrollLeft, clientWidth)));
      top = first * height;
    } else {
      nodes = this.spans(0, this.value.length);
    }
    fill(this.copy, nodes);
    Object.assign(this.copy.parentElement.style, { width: `${clientWidth}px`, height: `${clientHeight}px` });
    this.copy.style.transform = `translate(${-scrollLeft}px, ${top - scrollTop}px)`;
    if (this.correctEstimates(clientWidth / 2) && tries > 1) this.draw(tries - 1);
  }

  // Joined letters and emoji, and tabs after them, are not as wide as the sum of their parts.
  correctEstimates(tolerance) {
    const passed = this.copy.querySelectorAll(".passed");
    const wrong = [...this.estimates].filter(([line, estimate], at) => {
      const [old, { width }] = [this.stretches.get(line) ?? 1, passed[at].getBoundingClientRect()];
      if (estimate) this.stretches.set(line, width / estimate);
      return Math.abs(width - old * estimate) > tolerance;
    });
    return wrong.length > 0;
  }

  // Of a long line, only the part in view gets colours. The text before it keeps it in its place.
  lineNodes(line, left, width) {
    const [start, end] = [this.lineStarts[line], this.lineStarts[line + 1] ?? this.value.length];
    if (end - start <= LONGEST_WHOLE_LINE) return this.spans(start, end);
    const [from, to] = [left - width, left + 2 * width].map((x) => this.advance(start, end, x / (this.stretches.get(line) ?? 1)));
    this.estimates.set(line, from.x);
    return [element("span", "passed", this.value.slice(start, from.unit)), ...this.spans(from.unit, to.unit)];
  }

  spans(from, to) {
    const { tokens, input } = this.scan;
    const spans = [];
    let index = firstIndex(tokens.length, (at) => input.unitOf(tokens[at].end) > from);
    for (; index < tokens.length && input.unitOf(tokens[index].start) < to; index++) {
      const token = tokens[index];
      const [start, end] = [Math.max(input.unitOf(token.start), from), Math.min(input.unitOf(token.end), to)];
      if (start === end) continue;
      spans.push(element("span", chipClass(token) + (token === this.current ? " current" : ""), ...this.lit(start, end)));
    }
    return spans;
  }

  lit(start, end) {
    const { here, value } = this;
    if (here === null || here < start || here >= end) return [value.slice(start, end)];
    const char = String.fromCodePoint(value.codePointAt(here));
    return [value.slice(start, here), element("span", "here", char), value.slice(here + char.length, end)];
  }
}
