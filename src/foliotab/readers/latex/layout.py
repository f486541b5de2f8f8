"""The page and the type, from the class, geometry and the other packages."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from foliotab.errors import located
from foliotab.model.lengths import PT
from foliotab.model.page import PAPERS, Page, geometry_of, overridden, paper_size
from foliotab.readers.latex.tex.files import find_file, read_definitions
from foliotab.readers.latex.tex.keys import read_options
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.registers import length, set_length
from foliotab.readers.latex.tex.state import TEX_POINT
from foliotab.readers.latex.tex.tokens import call, command
from foliotab.readers.latex.text.fonts import normal_size, plain_type

_INCH = 72.27
_STANDARD_CLASSES = ("article", "report", "book")
_STANDARD_WIDTHS = {10: 345, 11: 360, 12: 390}


@dataclass(frozen=True)
class Layout:
    """Lengths are in TeX's points. `basis` says what the margins are where none are given."""

    basis: str = "fragment"  # Or "standard", "geometry", "other".
    paper: str | None = None
    landscape: bool | None = None
    columns: int = 1
    given: dict[str, float] = field(default_factory=dict)
    is_turned: bool = False  # Within the landscape environment.


def current_page(m: Machine) -> Page:
    """The page for a table that starts here."""
    _absorb_lengths(m)
    page = _page(m)
    return (
        replace(page, running_foot="")
        if m.scope.get("no page numbers") and page.running_foot is None
        else page
    )


def _page(m: Machine) -> Page:
    layout: Layout = m.scope["page layout"]
    given, override = layout.given, m.state.overrides.page
    paper = layout.paper
    if "paperwidth" in given and "paperheight" in given:
        paper = f"{given['paperwidth'] * TEX_POINT:.3f}x{given['paperheight'] * TEX_POINT:.3f}pt"
    landscape = True if layout.is_turned else layout.landscape
    gutter = max(0, given.get("columnsep", 10)) * TEX_POINT
    page = overridden(Page(paper, landscape=landscape, columns=layout.columns, gutter=gutter), override)
    if page.margin is not None or (layout.basis == "fragment" and not given):
        return page
    sides = sorted(each / PT / TEX_POINT for each in paper_size(page.paper or "a4"))
    wide = page.landscape and not layout.is_turned
    width, height = sides[::-1] if wide else sides
    text_width, text_height = _default_text_size(m, layout, width, height)
    left, right = _margins(
        width, given.get("left"), given.get("right"), given.get("width"), text_width, 1 / 2
    )
    top, bottom = _margins(
        height, given.get("top"), given.get("bottom"), given.get("height"), text_height, 2 / 5
    )
    margins = (
        (left, bottom, right, top) if page.landscape and layout.is_turned else (top, right, bottom, left)
    )
    return replace(page, margin=[max(0, min(5000, each)) * TEX_POINT for each in margins])


def _default_text_size(m: Machine, layout: Layout, width: float, height: float) -> tuple[float, float]:
    if layout.basis == "geometry":
        return 0.7 * width, 0.7 * height
    if layout.basis != "standard":
        return width - 2 * _INCH, height - 2 * _INCH
    size = m.state.class_size
    baseline = {10: 12, 11: 13.6, 12: 14.5}[size]
    wanted = _STANDARD_WIDTHS[size] * (2 if m.scope.get("class columns") == 2 else 1)
    return int(min(wanted, width - 2 * _INCH)), (height - 3.5 * _INCH) // baseline * baseline + size


def _margins(
    whole: float, near: float | None, far: float | None, body: float | None, default: float, share: float
) -> tuple[float, float]:
    """As in geometry: two of the three lengths settle it, and a lone margin gives the other by `share`."""
    if near is not None and far is not None:
        return near, far
    if near is not None:
        return near, whole - near - body if body else near * (1 - share) / share
    if far is not None:
        return whole - far - body if body else far * share / (1 - share), far
    spare = whole - (body or default)
    return spare * share, spare * (1 - share)


def lay_out(m: Machine, **changes: object) -> None:
    """Change the layout, and bring the lengths that describe it up to date."""
    _absorb_lengths(m)
    m.scope["page layout"] = replace(m.scope["page layout"], **changes)
    with located(m.mouth.place() if m.mouth.at.line else ""):
        geometry = geometry_of(_page(m))
    lengths = {
        "paperwidth": geometry.width,
        "paperheight": geometry.height,
        "textheight": geometry.frame_height,
    }
    lengths |= {"textwidth": geometry.text_width, "columnsep": geometry.gutter}
    lengths |= dict.fromkeys(("columnwidth", "linewidth", "hsize"), geometry.frame_width)
    for name, value in lengths.items():
        set_length(m, name, value / PT / TEX_POINT)
    m.scope["laid out"] = {name: length(m, name) for name in ("textwidth", "textheight", "columnsep")}


def _absorb_lengths(m: Machine) -> None:
    """A preamble may set \\textwidth and its kin directly."""
    layout: Layout = m.scope["page layout"]
    if any(group.environment for group in m.scope.groups[1:]) or m.scope.get("in body"):
        return
    given = dict(layout.given)
    for name, known in m.scope.get("laid out", {}).items():
        if length(m, name) != known and length(m, name) > (0 if name == "columnsep" else 72):
            key = name.removeprefix("text")
            given[key] = length(m, name)
            for side in {"width": ("left", "right"), "height": ("top", "bottom")}.get(key, ()):
                given.pop(side, None)
    m.scope["page layout"] = replace(layout, given=given)


def page_options(options: dict[str, str]) -> dict[str, object]:
    changes: dict[str, object] = {}
    for key, value in options.items():
        paper = (value if key == "paper" else key).removesuffix("paper").lower()
        if paper in PAPERS:
            changes["paper"] = paper
        elif key in ("landscape", "portrait") and value != "false":
            changes["landscape"] = key == "landscape"
        elif key in ("twocolumn", "onecolumn"):
            changes["columns"] = 2 if key == "twocolumn" and value != "false" else 1
    return changes


def set_normal_size(m: Machine, class_size: int) -> None:
    state = m.state
    chosen = state.overrides.font_size
    state.class_size = class_size
    state.normal_size = chosen / PT / TEX_POINT if chosen else normal_size(class_size)
    state.quads.clear()
    state.italic_corrections.clear()
    m.scope["current type"] = plain_type(m)
    m.mouth.push([command("normalsize"), command("@setrulespaces")])


@primitive("documentclass LoadClass")
def _documentclass(m: Machine) -> None:
    how, options, name = m.name, read_options(m.mouth.optional()), m.string_argument()
    if (m.state.has_class and how == "documentclass") or m.state.sections or m.line:
        return
    m.state.has_class = True
    options = m.scope["class options"] = options | m.scope.get("class options", {})
    is_koma = name.startswith("scr")
    changes = {"paper": "a4" if is_koma else "letter"} | page_options(options)
    m.scope["class columns"] = changes.get("columns")
    sizes = [
        size for size in _STANDARD_WIDTHS if f"{size}pt" in options or options.get("fontsize") == f"{size}pt"
    ]
    set_normal_size(m, sizes[0] if sizes else 11 if is_koma else 10)
    # A class of the document's own mostly sets its margins in ways that are not followed.
    is_standard = name in _STANDARD_CLASSES and how == "documentclass"
    lay_out(m, basis="standard" if is_standard else "other", **changes)
    m.mouth.push([*call("@loadpackage", name, "cls"), command("@classlanguage")])


@primitive("usepackage")
def _usepackage(m: Machine) -> None:
    options, names = (
        read_options(m.mouth.optional()),
        [name.strip() for name in m.string_argument().split(",")],
    )
    for name in reversed(names):
        if name not in m.state.packages:
            m.mouth.push(call("@loadpackage", name, "sty"))
        m.state.packages[name] = m.state.packages.get(name, {}) | options


@primitive("@loadpackage")
def _load_package(m: Machine) -> None:
    """Runs what foliotab has for it, or else reads the document's own file."""
    name, suffix = m.string_argument(), m.string_argument()
    m.state.packages.setdefault(name, {})
    if m.scope.get(hook := f"@{'class' if suffix == 'cls' else 'package'}@{name}"):
        m.mouth.push([command(hook)])
    if not m.scope.get(f"provided {name.rpartition('/')[2]}"):
        path = find_file(m, f"{name}.{suffix}")
        if isinstance(path, Path) and path not in m.state.files:
            read_definitions(m, path)


@primitive("@provides")
def _provides(m: Machine) -> None:
    for name in m.string_argument().split(","):
        m.scope[f"provided {name.strip()}"] = True


@primitive("@package@fullpage @package@a4wide")
def _wide_page(m: Machine) -> None:
    lay_out(m, basis="other")


@primitive("document")
def _document(m: Machine) -> None:
    if m.line or m.in_package:
        return
    lay_out(m)
    m.scope["in body"] = True
    m.scope["sans by default"] = "sf" in m.string([command("familydefault")])
    m.scope["current type"] = plain_type(m)
    m.scope["paragraph alignment"] = None
    m.mouth.push([command("normalsize"), command("@begindocumenthook")])


@primitive("@pagecolumns landscape")
def _page_columns(m: Machine) -> None:
    if m.name == "landscape":
        changes: dict[str, object] = {"is_turned": True}
    else:
        count = m.string_argument()
        changes = {"columns": int(count) if count in tuple("12345") else 1}
    if m.line is None:
        lay_out(m, **changes)


@primitive("pagestyle")
def _pagestyle(m: Machine) -> None:
    m.scope["no page numbers"] = m.string_argument() == "empty"
