"""The types of pascal.lex, as a student scans them."""

KEYWORDS = ["begin", "end", "if", "then", "else", "while", "do", "downto", "div", "to", "var"]


class Reader:
    def __init__(self, text):
        self.text = text
        self.at = 0

    def peek(self, ahead=0):
        if self.at + ahead < len(self.text):
            return self.text[self.at + ahead]
        return ""

    def take(self, char):
        if self.peek() == char:
            self.at += 1
            return True
        return False

    def digits(self):
        while is_digit(self.peek()):
            self.at += 1


def is_digit(c):
    return c >= "0" and c <= "9"


def is_hex(c):
    return c != "" and c in "0123456789abcdefABCDEF"


def is_letter(c):
    return (c >= "a" and c <= "z") or (c >= "A" and c <= "Z") or c == "_"


def number(r):
    kind = "INTEGER"
    r.digits()
    if r.peek() == "." and is_digit(r.peek(1)):
        r.at += 1
        r.digits()
        kind = "REAL"
    if r.peek() == "e" or r.peek() == "E":
        ahead = 1
        if r.peek(1) == "+" or r.peek(1) == "-":
            ahead = 2
        if is_digit(r.peek(ahead)):
            r.at += ahead
            r.digits()
            kind = "REAL"
    return kind


def string(r):
    closed = None
    while r.peek() != "" and r.peek() != "\n":
        if r.take("'"):
            closed = r.at
            if not r.take("'"):
                break
        else:
            r.at += 1
    if closed is None:
        return "ERROR"
    r.at = closed
    return "STRING"


def skip_to(r, closer):
    found = r.text.find(closer, r.at)
    if found < 0:
        return "ERROR"
    r.at = found + len(closer)
    return None


def next_token(r):
    start = r.at
    c = r.peek()
    r.at += 1
    if c == " " or c == "\t" or c == "\r" or c == "\n":
        return None
    if is_letter(c):
        while is_letter(r.peek()) or is_digit(r.peek()):
            r.at += 1
        word = r.text[start : r.at].lower()
        return word.upper() if word in KEYWORDS else "NAME"
    if is_digit(c):
        return number(r)
    if c == "$" and is_hex(r.peek()):
        while is_hex(r.peek()):
            r.at += 1
        return "INTEGER"
    if c == "#" and is_digit(r.peek()):
        while is_digit(r.peek()) and r.at - start < 4:
            r.at += 1
        return "CHAR"
    if c == "'":
        return string(r)
    if c == "{":
        return skip_to(r, "}")
    if c == "(" and r.take("*"):
        return skip_to(r, "*)")
    if c == "/" and r.take("/"):
        while r.peek() != "" and r.peek() != "\n":
            r.at += 1
        return None
    if c in ":<>" and r.take("="):
        return c + "="
    if c == "<" and r.take(">"):
        return "<>"
    if c == "." and r.take("."):
        return ".."
    if c in ":.<>=+-*/()[];,":
        return c
    return "ERROR"


def scan(text):
    r = Reader(text)
    while r.peek() != "":
        kind = next_token(r)
        if kind is not None:
            yield kind
