"""Commands that define commands and environments, or that steer expansion."""

import re
from collections.abc import Sequence

from foliotab.readers.latex.machine import Machine, primitive
from foliotab.readers.latex.scope import Macro, Parameter
from foliotab.readers.latex.tokens import Kind, Token, characters, command, source_of, tokenize

NO_VALUE = "-NoValue-"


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
    found = re.findall(r"O\s*\{(.*?)\}|([mosv])", source_of(m.mouth.argument()))
    return [
        Parameter("o", tuple(tokenize(default if not letter else NO_VALUE, "", internal=True)))
        if letter in ("", "o")
        else Parameter("s" if letter == "s" else "m")
        for default, letter in found[:9]
    ]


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
    m.scope[name] = make_macro(m.expanded(body) if how in ("edef", "xdef") else body, parameters, pieces[0])


@primitive("newcommand providecommand NewDocumentCommand ProvideDocumentCommand")
def _newcommand(m: Machine) -> None:
    how = m.name
    m.mouth.take("*")
    name = command_name(m)
    parameters = _xparse_parameters(m) if "Document" in how else latex_parameters(m)
    macro = make_macro(m.mouth.argument(), parameters)
    if not (how.lower().startswith("provide") and m.scope.get(name)):
        m.scope[name] = macro


@primitive("newenvironment NewDocumentEnvironment")
def _newenvironment(m: Machine) -> None:
    how = m.name
    m.mouth.take("*")
    name = m.string_argument()
    parameters = _xparse_parameters(m) if "Document" in how else latex_parameters(m)
    m.scope[name] = make_macro(m.mouth.argument(), parameters)
    m.scope[f"end{name}"] = make_macro(m.mouth.argument())


@primitive("let")
def _let(m: Machine) -> None:
    name = command_name(m)
    m.mouth.take("=")
    m.mouth.skip_spaces()
    if token := m.mouth.next():
        m.scope[name] = m.meaning(token) if token.kind is Kind.COMMAND else Macro([token])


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
        m.scope.groups[-1].after.append(token)


@primitive("begin")
def _begin(m: Machine) -> None:
    token, name = m.token, m.string_argument().replace(" ", "")
    if m.scope.get(name) is None and m.line:
        m.warn(
            f"the environment {name} is unknown, so only its text is kept", "Define it with \\newenvironment"
        )
        return
    m.open_group(token, name or "?")
    m.mouth.push([command(each) for each in (f"@before@{name}", name) if m.scope.get(each)])


@primitive("end", "expand")
def _end(m: Machine) -> None:
    name = m.string_argument().replace(" ", "")
    ending = [command(f"end{name}")] if name and m.scope.get(f"end{name}") else []
    m.mouth.push([*ending, command("@endenvironment"), Token(Kind.VERBATIM, name)])


@primitive("@endenvironment")
def _end_environment(m: Machine) -> None:
    name, groups = "".join(token.text for token in m.mouth.argument()), m.scope.groups
    index = next((index for index in reversed(range(len(groups))) if groups[index].environment == name), None)
    if index is None:
        return
    if not m.can_close(index):
        inner = next((group for group in reversed(groups) if group.environment), groups[index])
        cause = f"\\begin{{{inner.environment}}} has no \\end before \\end{{{name}}}"
        raise m.mouth.error(
            cause, f"Add \\end{{{inner.environment}}}, or close the open braces", inner.opening
        )
    while len(groups) > index:
        m.scope.close()
