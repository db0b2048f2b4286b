// INDENT and DEDENT, as the Python scanner makes them.

function indentation(input, at) {
  let width = 0;
  for (const point of input.points.slice(at + 1 - input.locate(at)[1], at)) {
    if (point === 32) width += 1;
    else if (point === 9) width += data.layout.tab - (width % data.layout.tab);
    else if (point === 12) width = 0;
    else break;
  }
  return width;
}

function withBlocks(tokens, input) {
  const { newline, openers, closers, comments } = data.layout;
  const result = [];
  const widths = [0];
  const mark = (type, at, extras) => result.push({ type, start: at, end: at, ...extras });
  let depth = 0;
  let inLine = false;

  function openLine(at) {
    const width = indentation(input, at);
    if (width > widths.at(-1)) {
      widths.push(width);
      mark("INDENT", at);
    }
    while (width < widths.at(-1)) {
      widths.pop();
      if (width > widths.at(-1)) {
        widths.push(width);
        mark("ERROR", at, { problem: "this line's indentation matches no open block" });
      } else {
        mark("DEDENT", at);
      }
    }
  }

  function close() {
    if (inLine) mark(newline, input.length);
    widths.splice(1).forEach(() => mark("DEDENT", input.length));
    inLine = false;
  }

  for (const token of tokens) {
    if (token.skipped) {
      // It has no say in indentation.
    } else if (token.type === newline) {
      token.skipped = !inLine || depth > 0;
      inLine &&= token.skipped;
    } else if (token.start === input.length && !token.problem) {
      close();
    } else {
      if (!inLine && !comments.includes(token.type)) {
        inLine = true;
        openLine(token.start);
      }
      depth = Math.max(0, depth + openers.includes(token.type) - closers.includes(token.type));
    }
    result.push(token);
  }
  close();
  return result;
}
