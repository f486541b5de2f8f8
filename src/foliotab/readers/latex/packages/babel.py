"""babel, polyglossia and csquotes: the language, its word for a table, and its quotation marks."""

import re
from collections.abc import Iterable

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.scope import Macro
from foliotab.readers.latex.tex.tokens import characters

package(
    "babel,polyglossia,csquotes",
    r"""
    \let\selectlanguage\@gobble \newcommand\foreignlanguage[3][]{{#3}} \def\otherlanguage#1{}
    \@namedef{otherlanguage*}#1{} \let\setdefaultlanguage\setmainlanguage \let\textlatin\@firstofone
    \let\textenglish\@firstofone \let\textgreek\@firstofone \let\textcyrillic\@firstofone
    \def\addto#1#2{\AtBeginDocument{#2}} \let\shorthandoff\@gobble \let\shorthandon\@gobble
    \def\glqq{„} \def\grqq{“} \def\glq{‚} \def\grq{‘} \def\flqq{«} \def\frqq{»} \def\og{«~} \def\fg{\unskip~»}
    \NewDocumentCommand\enquote{s m}{\IfBooleanTF{#1}{‘#2’}{“#2”}} \let\textquote\enquote \let\say\enquote
    \let\dq\textquotedbl \let\up\textsuperscript \def\ier{\up{er}} \def\ieme{\up{e}} \def\No{№}
    \let\ap\textsuperscript \let\ped\textsubscript
    \let\lr\@box \let\rl\@box \let\LR\@box \let\RL\@box \def\Asbuk#1{\MakeUppercase{\asbuk{#1}}}
    \def\asbuk#1{\StrChar{абвгдежзиклмнопрстуфхцчшщэюя}{\value{#1}}}
    """,
)

_LANGUAGES = {
    "english|american|british": ("en", "Table"),
    "german": ("de", "Tabelle"),
    "french|francais": ("fr", "Table"),
    "spanish": ("es", "Cuadro"),
    "portug|brazil": ("pt", "Tabela"),
    "italian": ("it", "Tabella"),
    "dutch": ("nl", "Tabel"),
    "polish": ("pl", "Tabela"),
    "russian": ("ru", "Таблица"),
    "croatian": ("hr", "Tablica"),
    "czech": ("cs", "Tabulka"),
    "swedish": ("sv", "Tabell"),
    "danish": ("da", "Tabel"),
    "ukrainian": ("uk", "Таблиця"),
}


@primitive("@package@babel")
def _load(m: Machine) -> None:
    options = m.state.packages.get("babel", {})
    _set_language(m, [*options, options.get("main", "")])


@primitive("@classlanguage")
def _class_language(m: Machine) -> None:
    _set_language(m, m.scope.get("class options", ()))


@primitive("setmainlanguage")
def _setmainlanguage(m: Machine) -> None:
    m.mouth.optional()
    _set_language(m, [m.string_argument()])


def _set_language(m: Machine, names: Iterable[str]) -> None:
    for name in names:
        for pattern, (language, word) in _LANGUAGES.items():
            if re.search(pattern, name):
                m.state.language = language
                m.scope["tablename"] = Macro(characters(word))
                m.scope["french spacing"] = language != "en"
