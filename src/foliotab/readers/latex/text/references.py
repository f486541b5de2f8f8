"""Labels and the references to them, from the document or from its .aux file."""

from foliotab.model.content import plain_text
from foliotab.readers.latex.tex.line import Glue
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.registers import step_counter
from foliotab.readers.latex.tex.state import Label
from foliotab.readers.latex.tex.tokens import Kind, Token, command, source_of
from foliotab.readers.latex.text.characters import add_text


def current_label(m: Machine) -> Label:
    label: Label = m.scope.get("current label", Label(""))
    return label


def step_label(m: Machine, counter: str) -> str:
    """Step the counter and make it what the next \\label names."""
    step_counter(m, counter)
    number = plain_text(m.typeset([command(f"the{counter}")])) if m.scope.get(f"the{counter}") else ""
    m.scope.set_global("current label", Label(number, counter))
    return number


def text_of(m: Machine, tokens: list[Token]) -> str:
    """What the tokens print, with no word of what is unknown in them."""
    was_quiet, m.in_package = m.in_package, True
    try:
        return plain_text(m.typeset(tokens)).strip()
    finally:
        m.in_package = was_quiet


def key_argument(m: Machine) -> str:
    return m.string([each for each in m.mouth.argument() if not each.is_command("detokenize")])


@primitive("refstepcounter")
def _refstepcounter(m: Machine) -> None:
    step_label(m, m.string_argument())


@primitive("@labeltitle")
def _label_title(m: Machine) -> None:
    m.scope.set_global("current label", current_label(m)._replace(title=m.mouth.argument()))


@primitive("label")
def _label(m: Machine) -> None:
    m.mouth.optional()
    m.state.lookups.found["label", key_argument(m)] = current_label(m)
    if m.out.items and isinstance(m.out.items[-1], Glue):
        m.mouth.skip_spaces()


@primitive("newlabel")
def _newlabel(m: Machine) -> None:
    """In an .aux file. hyperref adds the title, and a target that names the counter."""
    name = key_argument(m)
    with m.mouth.alone(m.mouth.argument()):
        number, page, title, target = (m.mouth.argument() for _ in range(4))
    if not name.endswith("@cref"):
        counter = source_of(target).partition(".")[0]
        m.state.lookups.found["aux label", name] = Label(text_of(m, number), counter, title, source_of(page))


def _find_label(m: Machine, name: str) -> Label:
    """LaTeX's own record is the better one, but for tables, which are numbered as they are set here."""
    lookups = m.state.lookups
    known: Label | None = lookups.found.get(("aux label", name))
    own: Label | None = lookups.get("label", name)
    if own and known:
        return known._replace(counter=own.counter, number=(own if own.counter == "table" else known).number)
    return own or known or Label("")


@primitive("ref pageref nameref @namedref", "text")
def _ref(m: Machine) -> None:
    """\\@namedref takes a list of labels, and puts the word for its counter before each number."""
    how = m.name
    m.mouth.take("*")
    names = key_argument(m)
    for index, name in enumerate(names.split(",") if how == "@namedref" else [names]):
        label = _find_label(m, name.strip())
        add_text(m, ", " if index else "")
        if how == "nameref" and label.title:
            m.run_tokens([Token(Kind.VERBATIM, label.title)] if isinstance(label.title, str) else label.title)
        elif text := label.page if how == "pageref" else label.number:
            if how == "@namedref" and m.scope.get(word := f"{label.counter.removeprefix('sub')}name"):
                m.run_tokens([command(word), command("nobreakspace")])
            add_text(m, text)
        else:
            remedy = "Check the \\label, or run LaTeX so that the .aux file has it"
            m.warn(
                f"the {'page of the ' * (how == 'pageref')}label {name!r} is unknown, so ?? is printed",
                remedy,
            )
            add_text(m, "??")


@primitive("@marklabel")
def _mark_label(m: Machine) -> None:
    m.scope.set_global("current label", Label(text_of(m, m.mouth.argument())))
