"""Labels, references, links, verbatim text and footnotes."""

from foliotab.model.content import Note, is_safe_link, plain_text
from foliotab.readers.latex.characters import add_text
from foliotab.readers.latex.fonts import family, plain_type
from foliotab.readers.latex.line import Glue
from foliotab.readers.latex.machine import Machine, primitive
from foliotab.readers.latex.paragraphs import paragraph_with_struts
from foliotab.readers.latex.registers import step_counter
from foliotab.readers.latex.tokens import Kind, Token, braced, characters, command


def step_label(m: Machine, counter: str) -> str:
    """Step the counter and make it what the next \\label names."""
    step_counter(m, counter)
    number = plain_text(m.typeset([command(f"the{counter}")])) if m.scope.get(f"the{counter}") else ""
    m.scope.set_global("current label", number)
    return number


@primitive("refstepcounter")
def _refstepcounter(m: Machine) -> None:
    step_label(m, m.string_argument())


@primitive("label")
def _label(m: Machine) -> None:
    m.state.labels[m.string_argument()] = m.scope.get("current label", "")
    if m.out.items and isinstance(m.out.items[-1], Glue):
        m.mouth.skip_spaces()


@primitive("ref", "text")
def _ref(m: Machine) -> None:
    m.mouth.take("*")
    name, state = m.string_argument(), m.state
    number = state.known_labels.get(name) or state.labels.get(name)
    if not number:
        state.missed_labels.add(name)
        m.warn(
            f"the label {name!r} names no table or section here, so its name is printed", "Check the \\label"
        )
    add_text(m, number or name)


@primitive("url nolinkurl href", "text")
def _url(m: Machine) -> None:
    how = m.name
    m.mouth.optional()
    address = m.string_argument()
    link = m.type.link if how == "nolinkurl" or not is_safe_link(address) else address
    if how == "href":
        m.run_tokens(m.mouth.argument(), link=link)
    else:
        m.run_tokens([Token(Kind.VERBATIM, address)], link=link, font=family(m, "mono"))


@primitive("@verb", "text")
def _verb(m: Machine) -> None:
    m.run_tokens(m.mouth.argument(), font=family(m, "mono"), bold=False, italic=False)


@primitive("footnote footnotetext", "text")
def _footnote(m: Machine) -> None:
    """A text whose mark stands elsewhere becomes a note of the last part."""
    how, mark = m.name, m.string(m.mouth.optional())
    with m.group():
        m.scope["current type"] = plain_type(m)
        m.scope["in note"], nested = True, m.scope.get("in note")
        if nested:
            m.run_tokens([Token(Kind.TEXT, "("), *m.mouth.argument(), Token(Kind.TEXT, ")")])
            return
        opening = [command("footnotesize")]
        if how == "footnotetext":
            opening += [command("@footnotetextmark"), *braced(characters(mark))]
        content = paragraph_with_struts(m, opening, m.mouth.argument())
    if how == "footnote":
        m.out.add(Note(content, mark=mark or None))
    else:
        m.state.loose_notes.append(content)
