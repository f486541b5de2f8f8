"""graphicx, adjustbox and rotating: pictures, and boxes that are turned or scaled."""

from pathlib import Path

from foliotab.model.content import Content
from foliotab.model.pictures import Picture, PictureError, find_picture
from foliotab.model.tex import PictureBox, Rotated
from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tex.files import find_file
from foliotab.readers.latex.tex.keys import Keys, read_keys
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner
from foliotab.readers.latex.tex.tokens import Kind, Token, braced, bracketed, call, command, source_of
from foliotab.readers.latex.text.boxes import boxed

package(
    "graphicx,graphics,adjustbox,rotating,rotfloat,epsfig,svg",
    r"""
    \NewDocumentCommand\rotatebox{o m m}{\@adjust{angle=#2}{#3}} \let\reflectbox\@box
    \NewDocumentCommand\scalebox{m o m}{\@adjust{scale=#1}{#3}}
    \NewDocumentCommand\resizebox{s m m m}{\@adjust{width=#2,height=#3}{#4}}
    \def\adjustimage#1{\includegraphics[#1]} \let\adjincludegraphics\includegraphics
    \let\includesvg\includegraphics \let\pandocbounded\@firstofone
    \NewDocumentEnvironment{turn}{m b}{\@adjust{angle=#1}{#2}}{}
    \NewDocumentEnvironment{rotate}{m b}{\@adjust{angle=#1}{#2}}{}
    \NewDocumentEnvironment{sideways}{b}{\@adjust{angle=90}{#1}}{}
    \def\sidewaystable{\@pagecolumns1\landscape\@float{table}} \let\endsidewaystable\end@float
    \@namedef{sidewaystable*}{\sidewaystable} \let\DeclareGraphicsExtensions\@gobble \let\setkeys\@gobbletwo
    """,
)

_SUFFIXES = ("", ".png", ".jpg", ".jpeg", ".PNG", ".JPG", ".JPEG", ".pdf", ".eps", ".svg")
_POINTS_PER_INCH = 72.27
_SMALLEST, _LARGEST = 0.01, 5000  # In points.


def add_empty_box(m: Machine, width: float | None = None, height: float | None = None) -> None:
    side = 0.7 * m.type.scale * m.state.normal_size
    m.out.add(PictureBox(None, m.em(_bounded(width or side)), m.em(_bounded(height or side))))


def _bounded(points: float) -> float:
    return max(_SMALLEST, min(_LARGEST, points))


def _length(m: Machine, keys: Keys, *names: str) -> float | None:
    given = next((keys[name] for name in names if keys.get(name)), None)
    scanner = Scanner(m)
    value = scanner.of(given) if given else 0
    return value if value > 0 and not scanner.failed else None


def _angle(m: Machine, keys: Keys) -> float:
    return Scanner(m).of(keys.get("angle") or keys.get("rotate") or ()) % 360


@primitive("graphicspath")
def _graphicspath(m: Machine) -> None:
    folders = []
    with m.mouth.alone(m.mouth.argument()):
        while m.mouth.peek_after_spaces().kind is Kind.OPEN:
            folders.append(m.string_argument())
    m.scope["graphics folders"] = folders


@primitive("includegraphics", "text")
def _includegraphics(m: Machine) -> None:
    m.mouth.take("*")
    keys = read_keys(m.mouth.optional())
    name = m.string_argument().replace("{", "").replace("}", "").strip('"')
    width, height = _length(m, keys, "width"), _length(m, keys, "height", "totalheight")
    try:
        picture = _find(m, name)
    except PictureError as error:
        remedy = "Put a PNG or JPEG of it in or below the document's folder, or that of --latex-root"
        m.warn(f"the picture {name!r} is left out: {error}", remedy)
        add_empty_box(m, width, height)
        return
    if _angle(m, keys) or keys.keys() & {"trim", "viewport"}:
        m.warn("pictures are shown whole and upright", "Crop or turn the file itself")
    width, height = _size(m, keys, picture, width, height)
    axis = 0.25 * m.type.scale * m.state.normal_size
    drops = {"t": height - 3 * axis, "m": height / 2 - axis, "c": height / 2 - axis}
    below = drops.get(m.string(keys.get("valign") or keys.get("align")).lower(), 0)
    alt = m.string(keys.get("alt"))
    m.out.add(PictureBox(picture, m.em(width), m.em(height), m.em(below) - m.type.rise, alt))


def _find(m: Machine, name: str) -> Picture:
    folders = ("", m.scope.get("import folder", ""), *m.scope.get("graphics folders", ()))
    path = find_file(m, *(f"{folder}{name}{suffix}" for suffix in _SUFFIXES for folder in folders))
    if not isinstance(path, Path):
        raise PictureError(path)
    if path.suffix.lower() in (".pdf", ".eps", ".svg"):
        raise PictureError(f"it is a drawing in {path.suffix[1:].upper()}")
    if path not in m.state.files:
        m.state.files.append(path)
    picture = find_picture(str(path))
    if picture.damage:
        raise PictureError(picture.damage)
    return picture


def _size(
    m: Machine, keys: Keys, picture: Picture, width: float | None, height: float | None
) -> tuple[float, float]:
    across, down = (each * _POINTS_PER_INCH / (picture.resolution or 72) for each in picture.pixels)
    scales = [asked / own for asked, own in ((width, across), (height, down)) if asked]
    if width and height and "keepaspectratio" not in keys:
        across, down, scales = width, height, []
    scale = min(scales, default=_length(m, keys, "scale") or 1)
    for limit, own in ((_length(m, keys, "max width"), across), (_length(m, keys, "max height"), down)):
        scale = min(scale, limit / own) if limit else scale
    return _bounded(across * scale), _bounded(down * scale)


@primitive("adjustbox")
def _adjustbox(m: Machine) -> None:
    """A command, or an environment."""
    groups, keys = m.scope.groups, m.mouth.argument()
    if not (groups and groups[-1].environment == "adjustbox" and not m.token.line):
        m.mouth.push(call("@adjust", keys))
    elif m.line:
        m.mouth.push(call("@adjust", keys, m.mouth.environment_body("adjustbox") or []))
    else:
        _adjust_tables(m, read_keys(keys))


@primitive("@adjust")
def _adjust(m: Machine) -> None:
    keys, mouth = read_keys(m.mouth.argument()), m.mouth
    if m.line is None:
        if mouth.peek_after_spaces().kind is Kind.OPEN:
            mouth.skip_spaces()
            m.execute(mouth.next() or m.token)
            _adjust_tables(m, keys)
        return
    tokens = mouth.argument()
    if tokens and tokens[0].is_command("includegraphics"):
        m.run_tokens(_with_keys(m, tokens, keys))
        return
    scale = m.type.scale * max(0.2, min(5, _length(m, keys, "scale") or 1))
    content: Content = boxed(m, tokens, scale=scale, unbroken=bool(_angle(m, keys)) or m.type.unbroken)
    m.out.add(Rotated(content, angle) if (angle := _angle(m, keys)) else content)


def _with_keys(m: Machine, tokens: list[Token], keys: Keys) -> list[Token]:
    """The keys of a box around a picture serve as the picture's own."""
    with m.mouth.alone(tokens[1:]):
        own, rest = read_keys(m.mouth.optional()), list(iter(m.mouth.next_run, None))
    listed = []
    for key, value in (
        own | {key: value for key, value in keys.items() if source_of(value or ()) != "!"}
    ).items():
        listed += [Token(Kind.TEXT, f"{key}="), *braced(value or []), Token(Kind.TEXT, ",")]
    return [tokens[0], *bracketed(listed), *rest]


def _adjust_tables(m: Machine, keys: Keys) -> None:
    """For the tables in the current group."""
    if any(keys.get(name) for name in ("width", "max width", "max totalsize", "max size", "totalheight")):
        m.scope["fitting"] = "scale"
    if factor := _length(m, keys, "scale"):
        m.scope["table scale"] = max(0.2, min(5, factor))
    if _angle(m, keys) in (90, 270):
        m.mouth.push([command("landscape")])
