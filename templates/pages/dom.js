// Small helpers for the page. All text enters as text nodes, never as markup.
const byId = (id) => document.getElementById(id);
const COLOURS = new Map(data.colours);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function quote(text) {
  const chars = [...text];
  return JSON.stringify(chars.slice(0, 60).join("")) + (chars.length > 60 ? "…" : "");
}

function visible(char) {
  return { " ": "␣", "\n": "↵", "\t": "⇥" }[char] ?? (char < " " ? quote(char).slice(1, -1) : char);
}

function chipClass(token) {
  if (token.problem) return "chip error";
  return token.skipped ? "chip skipped" : `chip c${COLOURS.get(token.type) ?? 0}`;
}

function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}
