"""The types of examples/cool.lex, without its checks of values, as a student scans them."""

KEYWORDS = ["class", "else", "fi", "if", "in", "inherits", "isvoid", "let", "loop", "pool"]
KEYWORDS += ["then", "while", "case", "esac", "new", "of", "not"]


def is_digit(c):
    return "0" <= c <= "9"


def is_letter(c):
    return "a" <= c <= "z" or "A" <= c <= "Z"


def word_type(word):
    if word.lower() in KEYWORDS:
        return word.upper()
    if word[0] >= "a" and word.lower() in ("true", "false"):
        return "BOOLEAN"
    if word[0] <= "Z":
        return "TYPE_ID"
    return "OBJECT_ID"


def scan(text):
    i = 0
    n = len(text)
    while i < n:
        c = text[i]
        two = text[i : i + 2]
        if c in " \t\n\r\f\v":
            i += 1
        elif two == "--":
            while i < n and text[i] != "\n":
                i += 1
        elif two == "(*":
            depth = 1
            i += 2
            while depth > 0:
                if i >= n:
                    yield "ERROR"
                    return
                if text[i : i + 2] == "(*":
                    depth += 1
                    i += 2
                elif text[i : i + 2] == "*)":
                    depth -= 1
                    i += 2
                else:
                    i += 1
        elif two == "*)":
            yield "ERROR"
            i += 2
        elif c == '"':
            i += 1
            while i < n and text[i] != '"' and text[i] != "\n":
                if text[i] == "\\":
                    i += 1
                i += 1
            if i >= n or text[i] == "\n":
                yield "ERROR"
            else:
                yield "STRING"
            i += 1
        elif is_digit(c):
            while i < n and is_digit(text[i]):
                i += 1
            yield "INTEGER"
        elif is_letter(c):
            start = i
            while i < n and (is_letter(text[i]) or is_digit(text[i]) or text[i] == "_"):
                i += 1
            yield word_type(text[start:i])
        elif two in ("<-", "<=", "=>"):
            yield two
            i += 2
        elif c in "<=+-*/~(){}:;,.@":
            yield c
            i += 1
        else:
            yield "ERROR"
            i += 1
