"""Commands that define commands and environments, or that steer expansion."""

import re
from collections.abc import Sequence

from foliotab.readers.latex.tex.categories import note_plain_characters
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.scope import Macro, Meaning, Parameter, Primitive
from foliotab.readers.latex.tex.source import OPENS_VERBATIM, tokenize
from foliotab.readers.latex.tex.tokens import Kind, Token, braced, call, characters, command, source_of

NO_VALUE = "-NoValue-"
_XPARSE_KINDS = dict(zip("mvodrstgb", "mmooossgb", strict=True))
KERNEL: set[str] = set()  # The commands that a document's own class or package cannot redefine.
# Those of the kernel that are settings, and so are meant to be redefined.
_SETTINGS = re.compile(r"the[a-z]+|[a-z]+(name|stretch|default)|fnum@table|multirowsetup")
# A definition with one of these builds on TeX's insides, and would not work in place of foliotab's own.
_INSIDES = re.compile(r"halign|ialign|futurelet|@startsection|secdef|@dblarg|LT@\w+|ST@\w+|@array|@tabarray")
_STARTS_VERBATIM = {OPENS_VERBATIM, "verbatim", "Verbatim", "VerbatimEnvironment", "comment", "dospecials"}
_STARTS_VERBATIM |= {
    "verbatim@start",
    "@verbatim",
    "lstlisting",
    "verbatimwrite",
    "VerbatimOut",
    "tcblisting",
}


def make_macro(
    body: Sequence[Token], parameters: Sequence[Parameter] = (), prefix: Sequence[Token] = ()
) -> Macro:
    items: list[Token | int] = []
    after_sign = False
    for token in body:
        if after_sign and token.kind is Kind.TEXT and token.text[0] in "123456789"[: len(parameters)]:
            items[-1] = int(token.text[0]) - 1
            items += [token._replace(text=token.text[1:])] * (len(token.text) > 1)
        elif not (after_sign and token.kind is Kind.PARAMETER):
            items.append(token)
        after_sign = token.kind is Kind.PARAMETER and not after_sign
    return Macro(items, parameters, prefix)


def define(m: Machine, name: str, meaning: Meaning | None, is_new: bool = False) -> None:
    """As the source asks, unless foliotab's own meaning must stay. LaTeX would refuse `is_new` for those."""
    is_known = name in KERNEL and not _SETTINGS.fullmatch(name)
    if m.in_package:
        stays = is_known or (not is_new and isinstance(m.scope.get(name), Primitive) and name[:2] != "if")
    else:
        is_own = is_known or isinstance(m.scope.get(name), Primitive)
        body = meaning.body if is_own and isinstance(meaning, Macro) else ()
        stays = any(isinstance(each, Token) and _INSIDES.fullmatch(each.text) for each in body)
    if stays:
        m.scope.next_is_global = False
    else:
        m.scope[name] = meaning
        note_plain_characters(m, name, meaning)


def command_name(m: Machine) -> str:
    """The command that is about to be defined."""
    tokens = [token for token in m.mouth.argument() if token.kind is not Kind.SPACE]
    if len(tokens) > 1 and tokens[0].text == "csname":
        return m.string(tokens[1:-1])
    return tokens[0].text if tokens and tokens[0].kind is Kind.COMMAND else "@nothing"


def latex_parameters(m: Machine) -> list[Parameter]:
    count, default = m.string(m.mouth.optional()), m.mouth.optional()
    parameters = [Parameter()] * (int(count) if count in tuple("123456789") else 0)
    return [Parameter("o", tuple(default)), *parameters[1:]] if default is not None else parameters


def _xparse_parameters(m: Machine) -> list[Parameter]:
    parameters, mouth = [], m.mouth
    with mouth.alone(mouth.argument()):
        while token := mouth.next():
            letter = token.text if token.kind is Kind.TEXT else ""
            marks = "*" if letter == "s" else "[]"
            if letter in ("t", "d", "D", "r", "R"):
                count = 1 if letter == "t" else 2
                marks = "".join(source_of(mouth.argument())[:1] or "?" for _ in range(count))
            has_default = letter in ("O", "D", "R", "G", ">")
            default = mouth.argument() if has_default else characters(NO_VALUE)
            if letter.lower() in _XPARSE_KINDS:
                parameters.append(Parameter(_XPARSE_KINDS[letter.lower()], tuple(default), marks))
    return parameters[:9]


@primitive("def gdef edef xdef")
def _def(m: Machine) -> None:
    how, name = m.name, command_name(m)
    pieces: list[list[Token]] = [[]]
    while (token := m.mouth.next()) and token.kind not in (Kind.OPEN, Kind.CLOSE):
        if token.kind is not Kind.PARAMETER:
            pieces[-1].append(token)
        elif m.mouth.peek().kind is Kind.TEXT:
            m.mouth.next()
            pieces.append([])
    if token is None or token.kind is Kind.CLOSE:
        m.mouth.push([token] if token else [])
        return
    body = m.mouth.rest_of_group(token)
    parameters = [Parameter("u", tuple(piece)) if piece else Parameter() for piece in pieces[1:]]
    m.scope.next_is_global |= how in ("gdef", "xdef")
    define(m, name, make_macro(m.expanded(body) if how in ("edef", "xdef") else body, parameters, pieces[0]))


@primitive("newcommand renewcommand providecommand NewDocumentCommand ProvideDocumentCommand")
def _newcommand(m: Machine) -> None:
    how = m.name
    m.mouth.take("*")
    name = command_name(m)
    parameters = _xparse_parameters(m) if "Document" in how else latex_parameters(m)
    macro = make_macro(m.mouth.argument(), parameters)
    if not (how.lower().startswith("provide") and _is_taken(m, name)):
        define(m, name, macro, is_new=how != "renewcommand")


def _is_taken(m: Machine, name: str) -> bool:
    """A macro of one of foliotab's packages does not count, since the document may not load that one."""
    meaning = m.scope.get(name)
    if name in KERNEL or not isinstance(meaning, Macro):
        return meaning is not None
    return not meaning.body or any(isinstance(each, Token) and each.line for each in meaning.body)


@primitive("newenvironment NewDocumentEnvironment")
def _newenvironment(m: Machine) -> None:
    how = m.name
    m.mouth.take("*")
    name = m.string_argument()
    parameters = _xparse_parameters(m) if "Document" in how else latex_parameters(m)
    opening, closing = m.mouth.argument(), m.mouth.argument()
    if any(token.is_command(*_STARTS_VERBATIM) for token in opening):
        m.state.verbatim[name] = "hidden" if any(each.is_command("comment") for each in opening) else "plain"
    elif not m.in_package:
        m.state.verbatim.pop(name, None)
    if parameters and parameters[-1].kind == "b":  # The body is its last argument.
        m.scope[f"{name}\u00a0whole"] = make_macro([*opening, *closing], [Parameter()] * len(parameters))
        parameters = parameters[:-1]
        passed = tokenize("".join(f"{{#{number}}}" for number in range(1, len(parameters) + 1)))
        opening, closing = call("@withbody", name, passed), []
    define(m, name, make_macro(opening, parameters), is_new=True)
    define(m, f"end{name}", make_macro(closing), is_new=True)


@primitive("@withbody")
def _with_body(m: Machine) -> None:
    name, arguments = m.string_argument(), m.mouth.argument()
    m.mouth.push([command(f"{name}\u00a0whole"), *arguments, *braced(m.mouth.environment_body(name) or ())])


@primitive("let")
def _let(m: Machine) -> None:
    name = command_name(m)
    m.mouth.take("=")
    m.mouth.skip_spaces()
    if token := m.mouth.next():
        meaning = m.meaning(token) if token.kind is Kind.COMMAND else Macro([token])
        if meaning or name not in KERNEL:  # Else it names one of LaTeX's insides, which foliotab lacks.
            define(m, name, meaning)


@primitive("futurelet")
def _futurelet(m: Machine) -> None:
    name, first, second = command_name(m), m.mouth.next(), m.mouth.next()
    if first and second:
        m.scope[name] = m.meaning(second) if second.kind is Kind.COMMAND else Macro([second])
        m.mouth.push([first, second])


@primitive("global")
def _global(m: Machine) -> None:
    following = m.peek_expanded()
    m.scope.next_is_global = following is not None and m.meaning(following) is not None


@primitive("relax protect noexpand unexpanded endcsname @nothing")
def _relax(m: Machine) -> None:
    m.scope.next_is_global = False


@primitive("@addto")
def _addto(m: Machine) -> None:
    name = command_name(m)
    old, new = m.scope.get(name), m.mouth.argument()
    if old is None or isinstance(old, Macro):
        m.scope.set_global(name, Macro([*(old.body if old else ()), *new], old.parameters if old else ()))


@primitive("expandafter", "expand")
def _expandafter(m: Machine) -> None:
    first, second = m.mouth.next(), m.mouth.next()
    if second and not m.expand(second):
        m.mouth.push([second])
    m.mouth.push([first] if first else [])


@primitive("csname", "expand")
def _csname(m: Machine) -> None:
    name = ""
    while (token := m.next_expanded(runs=True)) and token.kind is not Kind.COMMAND:
        name += token.text
    name = " ".join(name.split()).replace(" ", "\u00a0")  # Keys with a space are not commands.
    if m.scope.get(name) is None:
        m.scope[name] = m.scope["@nothing"]
    m.mouth.push([command(name)])


@primitive("string detokenize", "expand")
def _string(m: Machine) -> None:
    tokens = m.mouth.argument() if m.name == "detokenize" else [each for each in [m.mouth.next()] if each]
    text = source_of(tokens).rstrip().replace("\\nobreakspace", "~")
    m.mouth.push([token._replace(kind=Kind.VERBATIM) for token in characters(text)])


@primitive("begingroup bgroup")
def _begingroup(m: Machine) -> None:
    m.open_group(m.token)


@primitive("endgroup egroup")
def _endgroup(m: Machine) -> None:
    m.close_group(m.token)


@primitive("aftergroup")
def _aftergroup(m: Machine) -> None:
    if (token := m.mouth.next()) and m.scope.groups:
        m.scope.groups[-1].after += (token,)
