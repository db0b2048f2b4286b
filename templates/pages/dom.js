// Small helpers for the page. All text enters as text nodes, never as markup.
const byId = (id) => document.getElementById(id);

// What --watch keeps across a reload, in this order. Each is a name with a `read` and a `write`.
const KEPT = new Map();

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// Gives `parent` these children. Unchanged nodes stay, so the browser need not draw them again.
function fill(parent, children) {
  const old = [...parent.childNodes];
  children.forEach((child, at) => {
    if (at >= old.length) parent.append(child);
    else if (child.isEqualNode(old[at])) return;
    else if (child.firstChild && child.cloneNode().isEqualNode(old[at].cloneNode())) fill(old[at], [...child.childNodes]);
    else old[at].replaceWith(child);
  });
  for (const child of old.slice(children.length)) child.remove();
}

function showText(id, text) {
  fill(byId(id), [new Text(text)]);
}

function clamp(value, low, high) {
  return Math.max(low, Math.min(value, high));
}

// Binary search: the first index below `count` for which `isPast` is true, or else `count`.
function firstIndex(count, isPast) {
  let low = 0;
  for (let high = count; low < high; ) {
    const middle = (low + high) >> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

const LONGEST_QUOTE = 60;

function quote(text) {
  const chars = [...text];
  return JSON.stringify(chars.slice(0, LONGEST_QUOTE).join("")) + (chars.length > LONGEST_QUOTE ? "…" : "");
}

function visible(char) {
  return { " ": "␣", "\n": "↵", "\t": "⇥" }[char] ?? (char < " " ? quote(char).slice(1, -1) : char);
}
