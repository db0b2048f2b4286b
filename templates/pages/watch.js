// With --watch: asks the server for its latest build, shows the messages, and reloads for a new page.
const POLL_MILLISECONDS = 300;
const STORAGE_KEY = `lexgen: ${document.querySelector("h1").textContent}`;
const stored = JSON.parse(sessionStorage.getItem(STORAGE_KEY)) ?? {};
const { inputName, inputDigest } = byId("watch-status").dataset;
const all = (selector) => [...document.querySelectorAll(selector)];
let seenDigest = inputDigest; // Of the --input file that the user has last had or refused.

// Saves the view for a reload. False if there is no room. A page with no build saves nothing, so
// the view of the last good page stays.
function storeView() {
  if (!KEPT.size) return true;
  const parts = Object.fromEntries([...KEPT].map(([name, part]) => [name, part.read()]));
  // An untouched input follows the --input file, or the spec's tests.
  if (parts.text === KEPT.get("text").sample) delete parts.text;
  const { selectionStart, selectionEnd, selectionDirection } = byId("input");
  const view = {
    parts,
    seenDigest,
    selection: [selectionStart, selectionEnd, selectionDirection],
    focus: document.activeElement.id,
    checked: all("input").map((box) => box.checked),
    open: all("details").map((details) => details.open),
    heights: all("#editor, #input").map((box) => box.style.height),
    scrolls: all("html, #input, .scroll").map((box) => [box.scrollLeft, box.scrollTop]),
  };
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(view));
    return true;
  } catch {
    return false;
  }
}

function restoreView({ parts, selection, focus, checked, open, heights }) {
  all("input").forEach((box, at) => {
    box.checked = checked[at];
    box.dispatchEvent(new Event("change"));
  });
  all("details").forEach((details, at) => {
    details.open = open[at] ?? details.open;
    if (details.open) details.dispatchEvent(new Event("toggle")); // The browser's own comes later.
  });
  all("#editor, #input").forEach((box, at) => (box.style.height = heights[at]));
  for (const [name, part] of KEPT) if (name in parts) part.write(parts[name]);
  byId("input").setSelectionRange(...selection);
  byId(focus)?.focus({ preventScroll: true });
}

function restoreScrolls({ scrolls = [] }) {
  all("html, #input, .scroll").forEach((box, at) => scrolls[at] && box.scrollTo(...scrolls[at]));
}

// What has been typed is never replaced unasked.
function offerInput() {
  const text = KEPT.get("text");
  if (!inputName || stored.seenDigest === inputDigest || text.read() === text.sample) return;
  seenDigest = stored.seenDigest;
  const button = (label, act) => Object.assign(element("button", "", label), {
    onclick() {
      act?.();
      seenDigest = inputDigest;
      offer.remove();
      byId("input").focus();
    },
  });
  const buttons = element("span", "buttons", button("Load it", () => text.write(text.sample)), button("Keep my text"));
  const offer = Object.assign(element("div", "bar", `${inputName} has changed.`, buttons), { id: "offer", role: "status" });
  byId("input-card").firstElementChild.after(offer);
}

function showStatus(text, isBad) {
  byId("watch-status").textContent = text;
  byId("watch-status").classList.toggle("bad", isBad);
}

function showBuild({ messages, isBroken }) {
  fill(byId("messages"), messages.map(({ severity, text }) => element("pre", `message is-${severity}`, text)));
  const stale = byId("input") ? " Below is the last build that worked." : "";
  showStatus(isBroken ? `The page cannot be built.${stale}` : "Rebuilt on every save.", isBroken);
}

async function poll(known) {
  let latest = null;
  try {
    latest = await (await fetch("/build")).text();
    const build = JSON.parse(latest);
    if (latest !== known) showBuild(build);
    if (latest !== known && build.version !== byId("watch-status").dataset.version) {
      if (storeView()) return location.reload();
      showStatus("There is a new build, but your text is too long to keep. Copy it, and reload the page.", true);
    }
  } catch {
    showStatus("lexgen has stopped, so this page is no longer rebuilt.", false);
  }
  setTimeout(poll, latest ? POLL_MILLISECONDS : 10 * POLL_MILLISECONDS, latest);
}

history.scrollRestoration = "manual";
addEventListener("pagehide", storeView);
if (stored.parts && KEPT.size) {
  restoreView(stored);
  offerInput();
}
restoreScrolls(stored);
poll(null).then(() => restoreScrolls(stored)); // The messages have moved all that is below them.
