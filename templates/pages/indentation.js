// INDENT and DEDENT, as lexgen/runtime/indentation.py makes them.

class Indentation {
  constructor(input, tokens, offset, saved = "{}") {
    this.input = input;
    this.tokens = tokens;
    this.settings = TABLES.indentation;
    [this.openers, this.closers] = [0, 1].map((side) => new Set(this.settings.brackets.map((pair) => pair[side])));
    this.widths = [[0, 0]]; // With tabs as set, and with a tab as one blank.
    this.brackets = []; // Each has a `type` and a `start`, or for a block within brackets `outside`.
    this.inStatement = false;
    this.mayOpenBlock = false;
    const { back = 0, ...state } = JSON.parse(saved);
    Object.assign(this, state);
    this.lineStart = offset - back; // Of the line that indents the next statement.
  }

  // The state at a place outside all brackets. It is JSON, so that two are easy to compare.
  saved(offset) {
    const { widths, inStatement, mayOpenBlock, lineStart } = this;
    return JSON.stringify({ widths, inStatement, mayOpenBlock, back: offset - lineStart });
  }

  add(type, at, problem = null) {
    this.tokens.push(new Token(type, at, at, problem));
  }

  endLine({ start, end }) {
    const lineStart = end + 1 - this.input.locate(end)[1];
    if (lineStart > start) this.lineStart = lineStart;
  }

  takeBlankLine(start, end) {
    if (this.inStatement) return;
    const lineStart = end + 1 - this.input.locate(end)[1];
    if (lineStart <= start) return;
    const isJoined = /\\ *(\r\n|[^])$/u.test(this.input.slice(start, lineStart));
    if (!isJoined && /^[ \t\f]*$/.test(this.input.slice(lineStart, end))) this.lineStart = lineStart;
  }

  // Adds what comes before `token`. The depths are the mode stack's, before and after it.
  place(token, isAtEnd, depthBefore, depthAfter) {
    const { newline, comments, blocks } = this.settings;
    const [opens, closes] = [this.openers.has(token.type), this.closers.has(token.type)];
    if (token.type === newline) return this.placeNewline(token);
    if (isAtEnd) return this.endInput(token.start);
    const isCloser = closes && !opens && this.closesBracket(token, depthBefore, depthAfter);
    if (isCloser && this.brackets.at(-1).outside) {
      this.closeBlocks(this.brackets.pop().outside, token.start);
      this.inStatement = true;
    }
    if (comments.includes(token.type) && !opens && !isCloser) return;
    if (!this.inStatement && !comments.includes(token.type)) this.openLine(token.start);
    if (isCloser) this.brackets.pop();
    else if (opens && !closes) this.brackets.push({ type: token.type, start: token.start, depthBefore, depthAfter });
    this.mayOpenBlock = blocks.includes(token.type);
  }

  placeNewline(token) {
    if (this.inStatement && this.mayOpenBlock && this.brackets.at(-1)?.type) {
      this.brackets.push({ outside: this.widths.length });
    }
    token.skipped = !this.inStatement || Boolean(this.brackets.at(-1)?.type);
    this.inStatement &&= token.skipped;
    if (!this.inStatement) this.endLine(token);
  }

  // If bad text has swallowed a statement's line end, adds an empty one. Gives whether it has.
  endStatement({ start, end }) {
    const lineStart = end + 1 - this.input.locate(end)[1];
    if (lineStart <= start || !/^[ \t\f]*$/.test(this.input.slice(lineStart, end))) return false;
    const newline = { start, end };
    this.placeNewline(newline);
    if (!newline.skipped) this.add(this.settings.newline, end);
    return !newline.skipped;
  }

  endInput(at) {
    for (const { type, start } of this.settings.strict_brackets ? this.brackets.splice(0).reverse() : []) {
      if (type) this.add("ERROR", at, new Problem(start, "this bracket is never closed"));
    }
    this.closeBlocks(1, at);
  }

  closesBracket(token, before, after) {
    const opener = this.brackets.findLast((each) => each.type);
    if (!opener) return false;
    const isPair = this.settings.brackets.some(([open, close]) => open === opener.type && close === token.type);
    return after >= before || before <= opener.depthAfter || (isPair && after === opener.depthBefore);
  }

  measure(until) {
    const { tab } = this.settings;
    let [wide, narrow] = [0, 0];
    for (const point of this.input.points.subarray(this.lineStart, until)) {
      if (point === 32) [wide, narrow] = [wide + 1, narrow + 1];
      else if (point === 9) [wide, narrow] = [wide + tab - (wide % tab), narrow + 1];
      else if (point === 12) [wide, narrow] = [0, 0];
      else break;
    }
    return [wide, narrow];
  }

  openLine(at) {
    const { widths } = this;
    const [wide, narrow] = this.measure(at);
    const outside = this.brackets.at(-1)?.outside;
    this.inStatement = true;
    if (outside && wide < (widths[outside]?.[0] ?? widths.at(-1)[0] + 1)) {
      this.brackets.pop();
      return this.dedent(outside, at);
    }
    while (wide < widths.at(-1)[0] && wide <= widths.at(-2)[0]) this.dedent(widths.length - 1, at);
    const [oldWide, oldNarrow] = widths.at(-1);
    if (wide <= oldWide) widths[widths.length - 1] = [wide, narrow];
    if (wide < oldWide) {
      this.add("ERROR", at, new Problem(at, "this line's indentation matches no open block"));
    } else if (this.settings.strict_tabs && (wide > oldWide ? narrow <= oldNarrow : narrow !== oldNarrow)) {
      this.add("ERROR", at, new Problem(at, "this line's indentation depends on the width of a tab"));
    }
    if (wide > oldWide) {
      widths.push([wide, narrow]);
      this.add("INDENT", at);
    }
  }

  dedent(remaining, at) {
    this.widths.splice(remaining).forEach(() => this.add("DEDENT", at));
  }

  closeBlocks(remaining, at) {
    if (this.inStatement) this.add(this.settings.newline, at);
    this.inStatement = false;
    this.dedent(remaining, at);
  }
}
