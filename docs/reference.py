"""Writes what is generated from the declarations of the options. Run it as `make reference`.

That is the reference in options.md, and the keywords and docstring of `write()`. Python cannot derive
these from a class in a form that editors and type checkers read.
"""

import inspect
import re
import textwrap
from dataclasses import MISSING
from pathlib import Path

import foliotab as ft
from foliotab.api.output import Output
from foliotab.cli.keys import JOB_CLASSES, Command
from foliotab.model.content import Look
from foliotab.model.rows import Area
from foliotab.options.declaration import Option, options_of
from foliotab.options.docstrings import annotation_of, help_of
from foliotab.options.sections import GENERAL, IN_ORDER, Section

MANUAL = Path(__file__).with_name("options.md")
WRITE_SOURCE = Path(inspect.getfile(ft.Table.write))
CONTENT_CLASSES = (ft.Text, ft.Note, ft.Cell, ft.Row, ft.Column, ft.When, ft.Rule, ft.Image)
DOCUMENT_CLASSES = (ft.Document, ft.Latex, ft.Heading, ft.Paragraph, ft.Spacer, ft.ListOfTables)


def generated_files() -> dict[Path, str]:
    return {
        MANUAL: with_reference(MANUAL.read_text("utf-8")),
        WRITE_SOURCE: with_write(WRITE_SOURCE.read_text("utf-8")),
    }


def with_reference(manual: str) -> str:
    blocks = {
        "Table": sections(ft.Table),
        "Page": sections(ft.Page),
        "write": sections(Output),
        "command": table(Command, options_of(Command)),
        "look": table(Area, options_of(Area)),
        "content": "\n\n".join(map(class_reference, CONTENT_CLASSES)),
        "documents": "\n\n".join(map(class_reference, DOCUMENT_CLASSES)),
    }
    for name, text in blocks.items():
        manual = replaced(manual, f"<!-- make reference: {name} -->\n", "<!-- end -->", f"\n{text}\n\n")
    return manual


def sections(kind: type) -> str:
    by_section = {
        section: [each for each in options_of(kind) if each.section == section] for section in IN_ORDER
    }
    filled = {section: options for section, options in by_section.items() if options}
    blocks = []
    for section, options in filled.items():
        if section != GENERAL and len(filled) > 1:
            blocks.append(f"### {section.title.capitalize()}")
        if remark := section_remark(section):
            blocks.append(remark)
        blocks.append(table(kind, options))
    return "\n\n".join(blocks)


def section_remark(section: Section) -> str:
    link = f"See [{section.manual.partition('#')[0]}]({section.manual})." if section.manual else ""
    return f"{section.remark} {link}".strip()


def class_reference(kind: type) -> str:
    """Without the look, which several classes share."""
    declared = options_of(kind)
    first = next((each.keyword + ", " for each in declared[:1] if is_positional(kind, each)), "")
    look = {each.keyword for each in options_of(Area if issubclass(kind, Area) else Look)}
    own = [each for each in declared if not issubclass(kind, Look) or each.keyword not in look]
    introduction = kind.__doc__.partition("\n\n")[0]
    return f"### `{kind.__name__}({first}…)`\n\n{introduction}\n\n{table(kind, own)}"


def is_positional(kind: type, option: Option) -> bool:
    return inspect.signature(kind).parameters[option.keyword].kind != inspect.Parameter.KEYWORD_ONLY


def table(kind: type, options: list[Option] | tuple[Option, ...]) -> str:
    if kind not in JOB_CLASSES:
        rows = [f"| `{each.keyword}` | {' '.join(help_of(kind, each))} |" for each in options]
        return "\n".join(["| Keyword | Meaning |", "|---|---|", *rows])
    rows = [f"| {names(kind, each)} | {usage(each)} | {' '.join(help_of(kind, each))} |" for each in options]
    return "\n".join(["| Option | Flag | Meaning |", "|---|---|---|", *rows])


def names(kind: type, option: Option) -> str:
    if option.toml is None:
        return "" if kind is Command else f"`{option.key}` †"
    if option.key != option.keyword and kind is not Command:
        return f"`{option.keyword}`; in a spec file `{option.key}`"
    return f"`{option.key}`"


def usage(option: Option) -> str:
    flag = option.flag
    if flag is None:
        return ""
    if flag.kind == "positional":
        return f"`{flag.metavar}…`"
    spellings = [flag.short] if flag.short else []
    if option.default is not True:
        spellings.append(f"{option.flag_name} {flag.metavar}".strip())
    if flag.opposite:
        spellings.append(flag.opposite[0])
    may_repeat = flag.kind not in ("value", "switch")
    return ", ".join(f"`{each}`" for each in spellings) + (" …" if may_repeat else "")


def with_write(source: str) -> str:
    lines = ["    self,"]
    for option in options_of(Output):
        parameter = f"    {option.key}: {annotation_of(Output, option)}"
        if option.default is MISSING:
            lines += [f"{parameter},", "    *,"]
        else:
            lines.append(f"{parameter} = {option.default!r},".replace("'", '"'))
    described = Output.__doc__.replace("  target: ", "  output: ")  # The one keyword that write() renames.
    docstring = textwrap.indent(f'"""{described}\n"""', "    ")
    head = textwrap.indent("\n".join([*lines, ") -> Report:", docstring, ""]), "    ")
    return replaced(source, "    def write(\n", "        given = locals()\n", head)


def replaced(text: str, start: str, end: str, new: str) -> str:
    before, _, after = re.split(f"{re.escape(start)}(.*?){re.escape(end)}", text, flags=re.DOTALL)
    return before + start + new + end + after


if __name__ == "__main__":
    for path, text in generated_files().items():
        path.write_text(text, "utf-8")
