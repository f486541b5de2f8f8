"""Captions: of supertabular and xtab, of longtable, and of the float around a tabular."""

from dataclasses import dataclass, replace

from foliotab.model.content import Content, plain_text
from foliotab.model.plan import CaptionPlan, TablePlan
from foliotab.readers.latex.tables.alignment import current_table
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.scope import Macro
from foliotab.readers.latex.tex.tokens import characters, command
from foliotab.readers.latex.text.fonts import plain_type
from foliotab.readers.latex.text.paragraphs import paragraph_with_struts
from foliotab.readers.latex.text.references import current_label, step_label


@dataclass(frozen=True)
class Caption:
    content: Content
    number: str
    entry: str
    on_top: bool = True


def with_caption(plan: TablePlan, caption: Caption) -> TablePlan:
    text, on_top = caption.content, caption.on_top
    shown = CaptionPlan(
        only=text, first=text if on_top else "", last="" if on_top else text, on_top=on_top, centered=True
    )
    return replace(plan, captions=(*plan.captions, shown), number=caption.number, entry=caption.entry)


def _read_caption(m: Machine, steps: bool = True) -> Caption:
    mouth = m.mouth
    starred, short, text = mouth.take("*"), mouth.optional(), mouth.argument()
    number = step_label(m, "table") if steps and not starred else current_label(m).number
    with m.group():
        m.scope["current type"] = plain_type(m)
        opening = [command("@captionfont"), *[command("@captionlabel")] * (not starred)]
        content = paragraph_with_struts(m, opening, [command("ignorespaces"), *text])
        entry = plain_text(m.typeset(short) if short is not None else content[1:-1]).strip()
        label = plain_text(m.typeset([command("@captionlabel")])).strip()
    entry = "" if starred else entry.removeprefix(label).strip()
    m.scope.set_global("current label", current_label(m)._replace(title=entry))
    return Caption(content, number, entry)


@primitive("topcaption bottomcaption tablecaption")
def _package_caption(m: Machine) -> None:
    on_top = m.name != "bottomcaption"
    m.scope.set_global("next caption", replace(_read_caption(m), on_top=on_top))


@primitive("caption captionof")
def _caption(m: Machine) -> None:
    table, state = current_table(m), m.state
    if m.name == "captionof":
        starred = m.mouth.take("*")
        kind = m.string_argument()
        m.mouth.push(characters("*" * starred))
    else:
        kind = "table" if table else m.scope.get("float kind", "")
    if kind != "table":
        if kind and not m.mouth.take("*"):
            step_label(m, kind)
        return
    if m.in_package:
        return
    if table:
        table.row.caption = _read_caption(m, steps=not m.scope.get("in longtable"))
    elif (
        len(state.sections) > m.scope.get("tables before", len(state.sections))
        and not state.last_table.captions
    ):
        state.last_table = with_caption(state.last_table, replace(_read_caption(m), on_top=False))
    else:
        m.scope.set_global("next caption", _read_caption(m))


@primitive("@float")
def _float(m: Machine) -> None:
    m.scope["float kind"] = m.string_argument()
    m.scope["@captype"] = Macro(characters(m.scope["float kind"]))
    m.scope["tables before"] = len(m.state.sections)
    m.mouth.optional()


@primitive("end@float")
def _end_float(m: Machine) -> None:
    """A caption that found no table, as over a picture of one, must not go to the next."""
    m.scope.set_global("next caption", None)
