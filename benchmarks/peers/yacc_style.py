"""What the lexers for PLY and SLY share. Both are written out as source, as a user would."""

import re

from benchmarks.peers import Peer, with_blocks


def operator_names(workload):
    """One character is a literal. A longer operator needs a name and a rule."""
    return {f"OP{n}": text for n, text in enumerate(workload.literals) if len(text) > 1}


def operator_rules(workload):
    return {name: re.escape(text) for name, text in operator_names(workload).items()}


def token_names(workload):
    made = [rule.name for rule in workload.rules if not rule.skip]
    return sorted({*made, *workload.keywords.values(), *operator_names(workload)})


def action_lines(rule, lexer):
    """The body of a rule's function, without its `return`. Empty if it needs no function."""
    lines = [f"{lexer}.lineno += t.value.count('\\n')"] * rule.spans_lines
    lines += ["t.value = " + rule.value.replace("TEXT", "t.value")] * bool(rule.value)
    return lines + [f"t.type = {rule.type!r}"] * bool(rule.type)


def keyword_line(workload):
    return f"t.type = KEYWORDS.get(t.value{'.lower()' * workload.caseless}, 'NAME')"


def finished(workload, tokens_of, token_class, offset_name):
    def layout_token(kind):
        token = token_class()
        token.type, token.value, token.lineno = kind, "", 0
        setattr(token, offset_name, 0)
        return token

    def tokenize(text):
        return with_blocks(tokens_of(text), layout_token) if workload.indents else tokens_of(text)

    # Both manuals find the column from the last line feed. One loop with `getattr` would slow the
    # peers, so each has its own.
    def read_ply(text):
        for token in tokenize(text):
            _ = (
                token.type,
                token.value,
                token.lineno,
                token.lexpos - text.rfind("\n", 0, token.lexpos),
            )

    def read_sly(text):
        for token in tokenize(text):
            _ = (
                token.type,
                token.value,
                token.lineno,
                token.index - text.rfind("\n", 0, token.index),
            )

    def listed(text):
        names, found = operator_names(workload), []
        for token in tokenize(text):
            offset = getattr(token, offset_name)
            column = offset - text.rfind("\n", 0, offset)
            found.append((names.get(token.type, token.type), token.value, token.lineno, column))
        return found

    return Peer(tokenize, read_ply if offset_name == "lexpos" else read_sly, listed)
