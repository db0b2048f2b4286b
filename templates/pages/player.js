// The buttons and keys that step through a run, and the tape that shows it.
const PLAY_MILLISECONDS = 650;

// `run` has restart(), move(direction, byMatch), isAtStart() and isAtEnd().
class Player {
  constructor(run) {
    this.run = run;
    this.timer = null;
    this.isPreview = false; // After typing, the page shows the result, and Step begins anew.
    byId("restart").onclick = () => this.restart();
    byId("play").onclick = () => this.toggle();
    this.steps = [
      ["back", -1, false], ["forward", 1, false], ["previous-token", -1, true], ["next-token", 1, true],
    ].filter(([id]) => byId(id));
    for (const [id, direction, byMatch] of this.steps) byId(id).onclick = () => this.step(direction, byMatch);
    document.onkeydown = (event) => this.press(event);
  }

  press(event) {
    if (event.altKey || event.ctrlKey || event.metaKey || event.target.matches("textarea, select")) return;
    const action = {
      ArrowLeft: () => this.step(-1, event.shiftKey),
      ArrowRight: () => this.step(1, event.shiftKey),
      Home: () => this.restart(),
      p: () => this.toggle(),
    }[event.key];
    if (action && event.key !== "Home") event.preventDefault();
    action?.();
  }

  restart() {
    this.pause();
    this.run.restart();
  }

  step(direction, byMatch) {
    this.pause(this.isPreview);
    this.run.move(direction, byMatch);
  }

  // For a run's `move`: true if the step was spent on beginning anew.
  endPreview(direction) {
    const beginsAnew = this.isPreview && direction > 0;
    this.isPreview = false;
    if (beginsAnew) this.run.restart();
    return beginsAnew;
  }

  toggle() {
    if (this.timer) return this.pause();
    if (this.isPreview || this.run.isAtEnd()) this.restart();
    this.timer = setInterval(() => this.run.move(1, false), PLAY_MILLISECONDS);
    this.update();
  }

  pause(isPreview = false) {
    clearInterval(this.timer);
    this.timer = null;
    this.isPreview = isPreview;
    showText("play", "Play");
  }

  // Call it whenever the run has moved.
  update() {
    const [isAtStart, isAtEnd] = [this.run.isAtStart(), this.run.isAtEnd()];
    if (this.timer && isAtEnd) this.pause();
    if (this.timer) showText("play", "Pause");
    const focused = document.activeElement;
    byId("play").disabled = isAtStart && isAtEnd;
    byId("restart").disabled = isAtStart;
    for (const [id, direction] of this.steps) {
      byId(id).disabled = direction < 0 ? isAtStart : isAtEnd && (isAtStart || !this.isPreview);
    }
    if (focused.disabled) byId("stepper").focus({ preventScroll: true }); // Or the keys would go nowhere.
  }
}

// The width is kept, because to read it at each key would make the browser lay out the page again.
let tapeWidth = byId("tape").clientWidth;
new ResizeObserver(() => (tapeWidth = byId("tape").clientWidth)).observe(byId("tape"));

// `labelAt` gives a cell's text, and `kindsAt` its further classes.
function showTape(length, step, labelAt, kindsAt) {
  const label = (index) => (index < length ? labelAt(index) : "∎");
  const cellWidth = (index) => 18 + 12 * label(index).length; // An escape takes several letters.
  let from = Math.min(step + 1, length);
  for (let width = cellWidth(from); from && (width += cellWidth(from - 1)) <= tapeWidth; ) from--;
  const cells = [];
  for (let index = from, width = 0; index <= length && (width += cellWidth(index)) <= tapeWidth; index++) {
    const kinds = [index < step && "read", index === step - 1 && "here", ...kindsAt(index)];
    cells.push(element("span", kinds.filter(Boolean).join(" "), label(index)));
  }
  fill(byId("tape"), cells);
}
