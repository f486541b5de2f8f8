"""Footnotes, and the notes that stand under a table."""

from collections.abc import Sequence
from dataclasses import replace

from foliotab.model.content import Content, Note, plain_text
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import Glue
from foliotab.readers.latex.tex.registers import step_counter
from foliotab.readers.latex.tex.tokens import Token, call, characters, command
from foliotab.readers.latex.text.fonts import plain_type
from foliotab.readers.latex.text.paragraphs import paragraph_with_struts


def note_content(m: Machine, tokens: Sequence[Token], size: str = "footnotesize") -> Content:
    with m.group():
        m.scope["current type"] = plain_type(m)
        m.scope["in note"] = True
        return paragraph_with_struts(m, [command(size)], tokens)


def add_table_note(m: Machine, tokens: Sequence[Token], size: str = "footnotesize") -> None:
    """Under the last part of the table that is being read, or else of the one before."""
    content = note_content(m, tokens, size)
    if m.scope.get("current table"):
        m.state.loose_notes.append(content)
    elif m.state.sections and plain_text(content).strip():
        m.state.last_table = replace(m.state.last_table, last_notes=(*m.state.last_table.last_notes, content))


def _mark(m: Machine, steps: bool) -> str:
    """Reads the optional number."""
    with m.group():
        if given := m.string(m.mouth.optional()):
            if not given.isdecimal() or len(given) > 6:
                return given
            m.scope["register c@footnote"] = Glue(int(given))
        elif steps:
            step_counter(m, "footnote")
        return plain_text(m.typeset([command("thefootnote")]))


@primitive("footnote")
def _footnote(m: Machine) -> None:
    mark = m.string(m.mouth.optional())
    if not mark:
        step_counter(m, "footnote")
    if m.line and m.scope.get("in note"):
        m.run_tokens([*characters("("), *m.mouth.argument(), *characters(")")])
    elif m.line:
        m.out.add(Note(note_content(m, m.mouth.argument()), mark=mark or None))


@primitive("footnotemark")
def _footnotemark(m: Machine) -> None:
    """Its text comes later, so only a second reading can make a note of the two."""
    mark = _mark(m, steps=True)
    if not m.line:
        m.scope.set_global(f"footnote mark {mark}", None)
        return
    key = (len(m.state.sections), mark)
    m.scope.set_global(f"footnote mark {mark}", key)
    content = None if m.scope.get("in note") else m.state.lookups.get("footnote", key)
    if content and mark:
        m.out.add(Note(content, mark=mark))
    else:
        m.run_tokens(call("textsuperscript", mark))


@primitive("footnotetext")
def _footnotetext(m: Machine) -> None:
    """A text that no mark in a table waits for is a note of the last part, if it stands at that table."""
    mark, tokens = _mark(m, steps=False), m.mouth.argument()
    key, found = m.scope.get(f"footnote mark {mark}"), m.state.lookups.found
    if m.scope.get("in note"):
        m.run_tokens(tokens)
    elif key and ("footnote", key) not in found:
        found["footnote", key] = note_content(m, tokens)
    elif m.line or (key and key[0] == len(m.state.sections) - 1):
        add_table_note(m, [*call("textsuperscript", mark), command(" "), command("ignorespaces"), *tokens])
