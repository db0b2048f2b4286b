"""The actions of a flex file, translated into Python together, since they share their state."""

from __future__ import annotations

import ast
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from lexgen.diagnostics import Diagnostic, diagnose
from lexgen.importers.c import markers
from lexgen.importers.c.dead_code import without_dead_code
from lexgen.importers.c.file_scope import declare_outside, find_functions, looks_like_cpp
from lexgen.importers.c.functions import translate_action
from lexgen.importers.c.markers import Block, Omission, calls_of, functions_called, state_used
from lexgen.importers.c.omissions import Omitted
from lexgen.importers.c.printed_errors import raise_reported_errors, with_errors_noted
from lexgen.importers.c.tokenizer import (
    Tokens,
    block_statements,
    is_name,
    split_statements,
    tokenize,
)
from lexgen.importers.c.translation_unit import Options, Program, RuleFacts, Target
from lexgen.importers.flex.c_code import Code
from lexgen.importers.flex.plain_text import with_plain_text
from lexgen.importers.flex.previous_rule import among_neighbours
from lexgen.importers.flex.sections import FlexFile, FlexRule

_MOST_TRANSLATIONS = 5
_MOST_DOUBTS = 3
_CONNECTS = re.compile(r"(?:yyin = \w+|yylval = \w*valp?)[ ;]*")  # To a file, or to a parser.
_SETS_UP = re.compile(r"(?i)init\w*(?:scan|lex)\w*|\w*(?:scan|lex)\w*init\w*")
_ANY_CHARACTER = RuleFacts(1, is_one_char=True)
HOOKS = ("default_ending", "user_init", "entry", "yywrap", "main")
_Rules = Sequence[tuple[FlexRule, RuleFacts]]


@dataclass
class Action:
    rule: FlexRule
    facts: RuleFacts
    tokens: set[str]  # Of its C, and of the functions that it calls.
    body: Block
    printed: list[str]
    owner: str  # Its name in the `Program`.
    omitted: Omitted = field(default_factory=Omitted)


def translate_actions(
    file: FlexFile, rules: _Rules, modes: Mapping[str, str], is_bytes: bool, target: Target = "spec"
) -> Actions:
    """Translate the actions, and again for each way to turn the doubtful `#if`s.

    An action whose meaning then changes is marked as incomplete. See `c/preprocessor.py`.
    """
    anchored = [rule.pattern and rule.pattern.at_line_start for rule, _ in rules]
    anchored += [each.text.startswith("^") for each in file.definitions.values()]
    is_cpp = looks_like_cpp(file.separator.source.text)
    options = Options(modes, is_bytes, is_cpp, file.counts_lines, any(anchored), target=target)
    spans = [rule.action for rule, _ in rules]
    code = Code(file, spans, target)
    actions = Actions(file, code, rules, options)
    doubt = Omission("condition", "`, `".join([*dict.fromkeys(code.preprocessor.doubtful)][:3]))
    most_doubts = code.preprocessor.most_doubts
    for turned in range(1, 1 << _MOST_DOUBTS):
        if turned >> most_doubts:
            break
        variant = Code(file, spans, target, turned)
        other = Actions(file, variant, rules, options)
        most_doubts = max(most_doubts, variant.preprocessor.most_doubts)
        for ours, theirs in zip(actions.all, other.all, strict=False):
            if not ours.omitted.omissions and actions.meaning(ours) != other.meaning(theirs):
                ours.omitted.omissions.append(doubt)
        actions.warnings += other.warnings
    return actions


def _without_connecting(tokens: Tokens) -> Tokens:
    statements = [[*each, ";"] for each in block_statements(tokens)]
    return [*chain(*(each for each in statements if not _CONNECTS.fullmatch(" ".join(each))))]


class Actions:
    """`all` has an action for each rule, and then one for flex's default rule if that is needed.

    For grading, the default rule's is always there, and is followed by one for each of `HOOKS`.
    """

    def __init__(self, file: FlexFile, code: Code, rules: _Rules, options: Options) -> None:
        self.file, self.code = file, code
        self.results = results = code.results()
        self.returns_tokens = bool(results)
        has_word_true = bool(results & {"TRUE", "FALSE"}) or '"true"' in code.outside
        aliases = code.yylval_names(file.prefix)
        options = options._replace(has_word_true=has_word_true, yylval_names=aliases)
        options = options._replace(returns_tokens=self.returns_tokens)
        self.has_own_echo = "ECHO" in code.preprocessor.macros
        self.program = Program(options)
        for _ in range(_MOST_TRANSLATIONS):
            known = {**self.program.known_types, **self.program.found_types}
            self.program = Program(options, known, constants=code.numbers())
            self._translate(rules)
            if self.program.found_types.items() <= known.items():
                break
        self.functions = self.program.definitions
        if options.target != "spec":
            self._prepare_run(len(rules))
            return
        self._simplify()
        # A default rule that only raises is needless, since unmatched text is an error anyway. But
        # only a rule ends the text that `yymore` has kept.
        has_more = any("yymore" in action.tokens for action in self.all)
        if self.all[len(rules) :] and isinstance(self.all[-1].body[0], ast.Raise) and not has_more:
            self.all.pop()

    def _translate(self, rules: _Rules) -> None:
        program, code = self.program, self.code
        is_spec = program.options.target == "spec"
        self.warnings: list[Diagnostic] = []
        declarations = find_functions(program, code.outside)
        hooks, main, set_up = code.hooks, self._call_of_main(), self._calls_to_set_up()
        program.survey(
            chain(*code.actions.values(), *hooks.values(), code.default_action, main, set_up)
        )
        for statement in declarations:
            declare_outside(program, statement)
        entries = [(span, self._without_declarations(tokens)) for span, tokens in code.entry_code]
        yywrap = program.body_of("yywrap") if "yywrap" in program.functions else []
        refused = [*code.changed_input(yywrap)]
        if is_spec:
            working = (span for span, tokens in entries if self._has_work(tokens))
            self.warnings += [diagnose("flex-differs/entry-code", span) for span in working]
            refused += [n for n in hooks if self._has_work(hooks[n], n != "YY_USER_INIT")]
        for name in refused:
            self.warnings.append(diagnose("flex-differs/hook", self.file.place_of(name), name=name))
        before = [] if "YY_USER_ACTION" in refused else hooks["YY_USER_ACTION"]
        self._translate_rules(rules, before)
        if not is_spec:
            entry = [token for _, tokens in entries for token in tokens]
            wrap = tokenize("yywrap();") if yywrap else []
            parts = [code.default_ending, [*set_up, *hooks["YY_USER_INIT"]], entry, wrap, main]
            self.all += map(self._hook, HOOKS, parts)

    def _translate_rules(self, rules: _Rules, before: Tokens) -> None:
        program, code = self.program, self.code
        listed = [(rule, facts, code.actions[rule.action]) for rule, facts in rules]
        if self.file.echoes or program.options.target != "spec":
            macros = (name for name in ("ECHO", "YY_BREAK") if name in code.preprocessor.macros)
            place = self.file.place_of(next(macros, "YY_USER_ACTION"))
            default = FlexRule(place, [*self.file.is_inclusive], None, place)
            listed.append((default, _ANY_CHARACTER, code.default_action))
        parts = [[tokens] if facts.at_end else [before, tokens] for _, facts, tokens in listed]
        reached = [
            (rule, facts, set(program.code_reached(chain(*each))))
            for (rule, facts, _), each in zip(listed, parts, strict=True)
        ]
        all_facts = among_neighbours(reached, self.file.is_inclusive, program.is_yylval)
        self.all: list[Action] = []
        for (rule, _, used), facts, each in zip(reached, all_facts, parts, strict=True):
            facts = facts._replace(is_catch_all=facts.is_catch_all and self.returns_tokens)
            owner = f"rule {rule.action.line}"
            body, printed = translate_action(program, owner, facts, each)
            self.all.append(Action(rule, facts, set(filter(is_name, used)), body, printed, owner))

    def _call_of_main(self) -> Tokens:
        """The C that starts the program. Without a `main`, that is the loop of flex's library."""
        functions = self.program.functions
        if self.program.options.target != "output":
            return []
        if "main" not in functions:
            return tokenize("while (yylex());")
        has_arguments = len(functions["main"][0].parameters) > 1
        return tokenize("main(yy_argument_count, yy_arguments);" if has_arguments else "main();")

    def _calls_to_set_up(self) -> Tokens:
        """A parser is taken to call a function such as `InitScanner()` first, if no action does."""
        program = self.program
        reached = program.code_reached(
            chain(*self.code.actions.values(), *self.code.hooks.values())
        )
        return [
            token
            for name, (function, *_) in program.functions.items()
            if program.options.target == "tokens" and name not in reached
            if _SETS_UP.fullmatch(name) and function.parameters in ([], [["void"]])
            for token in tokenize(f"{name}();")
        ]

    def _hook(self, name: str, tokens: Tokens) -> Action:
        facts, place = RuleFacts(1, at_end=name != "main"), self.file.place_of(name)
        body, _ = translate_action(self.program, name, facts, [_without_connecting(tokens)])
        used = set(filter(is_name, self.program.code_reached(tokens)))
        return Action(FlexRule(place, [], None, place), facts, used, body, [], name)

    def _without_declarations(self, tokens: Tokens) -> Tokens:
        """Declare the variables in the C before the first rule, and give the other statements.

        That C is at the top of `yylex`, so its variables start afresh for each token.
        """
        rest = []
        for statement in split_statements(tokens):
            is_call = "(" in statement and "=" not in statement
            given = None if is_call else declare_outside(self.program, statement)
            if given is None:
                rest += statement
            elif "static" not in statement:
                variables = filter(None, map(self.program.variables.get, given))
                self.program.reset_by_tokens += [
                    each.name
                    for each in variables
                    if each.name in self.program.written or not each.type.is_number
                ]
        return rest

    def _has_work(self, tokens: Tokens, only_untranslated: bool = False) -> bool:
        kept = _without_connecting(tokens)
        body, _ = translate_action(self.program, "hook", RuleFacts(1), [kept])
        (body,) = without_dead_code([raise_reported_errors(body)])
        if not only_untranslated:
            return len(body) > 1 or bool(calls_of("TOKEN", body))
        return bool(calls_of("OMIT", body) or calls_of("UNKNOWN", body))

    def _prepare_run(self, count: int) -> None:
        """Prepare for grading. Markers stay in the code, and stop a run that reaches one."""
        for action in self.all[:count] if self.file.counts_lines else ():
            if "\n" in action.facts.may_have and not action.facts.at_end:
                is_one = action.facts.is_one_char and action.facts.last_char == "\n"
                step = "1" if is_one else "token.line_feeds"
                action.body[:0] = markers.parsed(f"state['yylineno'] += {step}")
        self._remove_dead_code()
        for action in self.all:
            self._check_text(action)

    def _simplify(self) -> None:
        for action in self.all:
            reports = calls_of("REPORT", self.with_functions(action.body)[len(action.body) :])
            action.body = raise_reported_errors(action.body, bool(reports))
        self.program.initial_values[markers.PENDING_ERROR] = "None"
        for function in self.functions.values():
            function.body = with_errors_noted(function.body)
        self._remove_dead_code()
        bodies = {name: self.with_functions(each.body) for name, each in self.functions.items()}
        incomplete = {
            name: code
            for name, code in bodies.items()
            if any(calls_of(marker, code) for marker in ("UNKNOWN", "OMIT", "MORE"))
        }
        for action in self.all:
            action.body = action.omitted.remove_from(action.body, incomplete)
        called = functions_called(self.with_functions([s for each in self.all for s in each.body]))
        self.functions = {name: self.functions[name] for name in called}
        self._remove_dead_code()
        for action in self.all:
            self._check_text(action)

    def _check_text(self, action: Action) -> None:
        """Simplify the uses of `yytext`, and note any that `input` or `unput` may have spoilt."""
        options, omissions = self.program.options, action.omitted.omissions
        action.body, is_memory = with_plain_text(action.body, action.facts, options.is_bytes)
        if "main" in action.tokens:
            return
        if is_memory and action.tokens & {"yyless", "yymore", "unput", "input", "yyinput"}:
            omissions.append(Omission("buffer"))
        is_late = action.facts.at_end
        for statement in action.body:
            code = self.with_functions([statement])
            is_late = is_late or markers.reads_input(code) or bool(calls_of("UNPUT", code))
            used = {node.attr for node in markers.walk(code) if isinstance(node, ast.Attribute)}
            used |= {"text"} if calls_of("first_character", code) else set()
            if is_late and ("text" in used or ("end_line" in used and not action.facts.at_end)):
                omissions.append(Omission("late-text"))

    def meaning(self, action: Action) -> tuple[object, ...]:
        code = self.with_functions(action.body)
        values = [self.program.initial_values.get(name) for name in state_used(code)]
        names = self.program.type_names() if calls_of("c_return", code) else None
        return ast.unparse(ast.Module(code, [])), values, names, bool(action.omitted.omissions)

    def all_code(self) -> list[ast.AST]:
        return [*(each for action in self.all for each in action.body), *self.functions.values()]

    def _remove_dead_code(self) -> None:
        owners: list[Action | ast.FunctionDef] = [*self.all, *self.functions.values()]
        bodies = without_dead_code([o.body for o in owners], self.program.options.target == "spec")
        for owner, body in zip(owners, bodies, strict=True):
            owner.body = body

    def with_functions(self, body: Block) -> Block:
        """The body, and those of all the functions that it may call."""
        result = list(body)
        seen: set[str] = set()
        while new := [name for name in functions_called(result) if name not in seen]:
            seen.update(new)
            result += [statement for name in new for statement in self.functions[name].body]
        return result
