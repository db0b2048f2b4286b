// A table whose rows can be chosen, by click or by key. Of a long one, only the rows in view exist.
const MOST_WRAPPED_ROWS = 60; // Beyond this, all rows are one line high, so each one's place is known.
const TALLEST = 8e6; // In pixels. Firefox ignores a height of some 18 million.

class RowList {
  constructor(table, rowOf, onChoose) {
    Object.assign(this, { table, rowOf, onChoose, sheet: table.parentElement, box: table.closest(".scroll") });
    this.items = [];
    this.index = -1; // Of the current row, or of the one before the current place.
    this.isCurrent = false;
    this.rowHeight = 28;
    this.isMeasured = false;
    this.box.onscroll = () => this.isLong && this.draw();
    this.box.onkeydown = (event) => this.press(event);
    table.tBodies[0].onclick = (event) => this.choose(this.first + event.target.closest("tr").sectionRowIndex);
    new ResizeObserver(() => {
      this.isMeasured = false;
      this.draw();
    }).observe(this.box);
  }

  get isLong() {
    return this.items.length > MOST_WRAPPED_ROWS;
  }

  // Takes new items. Nothing is drawn until `moveTo` is called.
  take(items) {
    this.items = items;
    this.table.classList.toggle("long", this.isLong);
    this.table.ariaRowCount = items.length + 1;
  }

  choose(index) {
    this.onChoose(this.items[index]);
    this.moveTo(index, true);
  }

  press(event) {
    const above = this.isCurrent ? this.index - 1 : this.index;
    const index = { ArrowUp: above, ArrowDown: this.index + 1, Home: 0, End: Infinity }[event.key];
    if (index === undefined || !this.items.length) return;
    event.preventDefault();
    event.stopPropagation();
    this.choose(clamp(index, 0, this.items.length - 1));
  }

  // Makes a row the current one, or only brings it into view.
  moveTo(index, isCurrent) {
    Object.assign(this, { index, isCurrent });
    if (this.isLong) {
      const { scale, top, height } = this.view();
      const y = Math.max(index, 0) * this.rowHeight;
      if (y < top || y + 2 * this.rowHeight > top + height) this.box.scrollTop = (y - height / 3) / scale;
    }
    this.draw();
    if (!this.isLong) revealCurrentRow(this.table);
  }

  // `top` and `height` are the part in view. A pixel of scrolling passes `scale` pixels of rows.
  view() {
    const whole = (this.items.length + 1) * this.rowHeight;
    const tall = `${Math.min(whole, TALLEST)}px`;
    if (this.sheet.style.height !== tall) this.sheet.style.height = tall;
    const { clientHeight: height, scrollTop } = this.box;
    const scale = whole > TALLEST ? (whole - height) / (TALLEST - height) : 1;
    return { scale, top: scrollTop * scale, height, scrollTop };
  }

  draw() {
    if (!this.isLong) {
      this.sheet.style.height = "";
      return this.drawRows(0, this.items.length, 0);
    }
    const { top, height, scrollTop } = this.view();
    const first = Math.floor(top / this.rowHeight);
    this.drawRows(first, first + Math.ceil(height / this.rowHeight), scrollTop - (top - first * this.rowHeight));
    if (!this.isMeasured) this.measure();
  }

  measure() {
    const height = this.table.tBodies[0].rows[0]?.getBoundingClientRect().height;
    this.isMeasured = height > 0;
    if (!height || Math.abs(height - this.rowHeight) < 0.5) return;
    this.rowHeight = height;
    this.moveTo(this.index, this.isCurrent);
  }

  drawRows(first, end, y) {
    this.first = first;
    this.table.style.top = `${y}px`;
    fill(this.table.tBodies[0], this.items.slice(first, end).map((item, at) => {
      const row = this.rowOf(item);
      row.ariaRowIndex = first + at + 2;
      row.classList.toggle("current", this.isCurrent && first + at === this.index);
      return row;
    }));
  }
}

// Scrolls the table alone. `scrollIntoView` would move the whole page on a phone.
function revealCurrentRow(table) {
  const [row, box] = [table.querySelector(".current"), table.closest(".scroll")];
  if (!row) return;
  const header = table.tHead.offsetHeight;
  if (row.offsetTop < box.scrollTop + header || row.offsetTop + row.offsetHeight > box.scrollTop + box.clientHeight) {
    box.scrollTop = row.offsetTop - header;
  }
}
