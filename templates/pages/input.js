const codePoints = (text) => Array.from(text, (char) => char.codePointAt(0));
const LINE_ENDS = (TABLES.line_ends ?? ["\n", "\r\n", "\r"])
  .map(codePoints)
  .sort((one, other) => other.length - one.length);
const LATIN_SYMBOLS = Int32Array.from({ length: 256 }, (_, point) => classOf(BOUNDS, point));
const MAY_END_LINE = Uint8Array.from(LATIN_SYMBOLS, (_, point) => LINE_ENDS.some(([first]) => first === point));

// The UTF-8 of a character. As in Python, U+DC80 to U+DCFF stand for bytes that are not UTF-8.
function bytesOf(point) {
  return point >= 0xdc80 && point <= 0xdcff ? [point & 0xff] : new TextEncoder().encode(String.fromCodePoint(point));
}

function hexEscape(point) {
  const [letter, digits] = point < 0x100 ? ["x", 2] : point < 0x10000 ? ["u", 4] : ["U", 8];
  return `\\${letter}${point.toString(16).padStart(digits, "0")}`;
}

function unitsOf(text) {
  const units = new Int32Array(text.length);
  for (let at = 0; at < units.length; at++) units[at] = text.charCodeAt(at);
  return units;
}

// The code points or bytes, and for each of them the unit at which its character starts.
function decoded(text) {
  const room = TABLES.bytes ? 3 * text.length : text.length;
  const [points, starts] = [new Int32Array(room), new Int32Array(room)];
  let length = 0;
  for (let unit = 0; unit < text.length; unit++) {
    const point = text.codePointAt(unit);
    const bytes = TABLES.bytes && point >= 0x80 ? bytesOf(point) : null;
    for (let index = 0; index < (bytes?.length ?? 1); index++) {
      starts[length] = unit;
      points[length++] = bytes ? bytes[index] : point;
    }
    if (point > 0xffff) unit++;
  }
  return [points.subarray(0, length), starts.subarray(0, length)];
}

// The input, indexed by code point or by byte as in Python. JavaScript's strings count UTF-16 units.
class Input {
  constructor(text) {
    const countsAlike = !(TABLES.bytes ? /[\x80-\uffff]/ : /[\ud800-\udbff]/).test(text);
    [this.points, this.starts] = countsAlike ? [unitsOf(text), null] : decoded(text);
    this.length = this.points.length;
    this.unitCount = text.length;
    this.furthest = 0; // How far a scan has read.
    this.lineStarts = this.findLineStarts();
  }

  findLineStarts() {
    const { points } = this;
    const starts = [0];
    for (let at = 0; at < points.length; at++) {
      if (points[at] < 256 && !MAY_END_LINE[points[at]]) continue;
      const lineEnd = this.oneOf(LINE_ENDS, at);
      if (!lineEnd) continue;
      at += lineEnd.length - 1;
      starts.push(at + 1);
    }
    return starts;
  }

  symbolAt(at) {
    if (at >= this.furthest) this.furthest = at + 1;
    if (at < 0 || at >= this.length) return END;
    const point = this.points[at];
    return point < 256 ? LATIN_SYMBOLS[point] : classOf(BOUNDS, point);
  }

  has(points, at) {
    for (let index = 0; index < points.length; index++) {
      if (this.points[at + index] !== points[index]) return false;
    }
    return true;
  }

  oneOf(texts, at) {
    for (const points of texts) if (this.has(points, at)) return points;
    return null;
  }

  pointsOf(start, end) {
    return Array.from(this.points.subarray(start, end));
  }

  // Bytes become the characters of Latin-1, so this is not for showing.
  slice(start, end) {
    return this.pointsOf(start, end).map((point) => String.fromCodePoint(point)).join("");
  }

  quote(start, end) {
    return withByteEscapes(quote(this.slice(start, Math.min(end, start + LONGEST_QUOTE + 1))));
  }

  // One character or byte, for a cell or a label.
  visible(at) {
    return withByteEscapes(visible(this.slice(at, at + 1)));
  }

  unitOf(at) {
    return this.starts ? (this.starts[at] ?? this.unitCount) : at;
  }

  offsetOfUnit(unit) {
    return firstIndex(this.length, (at) => this.unitOf(at) >= unit);
  }

  locate(at) {
    const line = firstIndex(this.lineStarts.length, (index) => this.lineStarts[index] > at);
    return [line, at - this.lineStarts[line - 1] + 1];
  }
}

// For a spec of bytes: each byte beyond ASCII, and each \u escape of JSON's, becomes a \x escape.
function withByteEscapes(shown) {
  if (!TABLES.bytes) return shown;
  return shown.replace(/[\x7f-\xff]|\\(?:u00(..)|.)/g, (found, digits) => {
    if (digits) return `\\x${digits}`;
    return found.length > 1 ? found : hexEscape(found.charCodeAt(0));
  });
}
