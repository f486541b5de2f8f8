"""The signs that pdflatex cannot read as characters, but has commands for."""

import re
import unicodedata
from functools import cache

from foliotab.readers.latex.text.symbols import TEXT_SYMBOLS, math_symbol

_KERNEL = """alpha beta gamma delta varepsilon epsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi
varpi rho varrho sigma varsigma tau upsilon varphi phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma
Upsilon Phi Psi Omega leq geq neq approx equiv sim simeq cong propto ll gg in notin ni subset supset subseteq
supseteq prec succ preceq succeq mid parallel perp vdash dashv models asymp doteq bowtie rightarrow leftarrow
uparrow downarrow leftrightarrow updownarrow Rightarrow Leftarrow Uparrow Downarrow Leftrightarrow Updownarrow
nearrow searrow nwarrow swarrow mapsto hookleftarrow hookrightarrow longrightarrow longleftarrow
longleftrightarrow Longrightarrow Longleftarrow Longleftrightarrow longmapsto rightleftharpoons
rightharpoonup leftharpoonup rightharpoondown leftharpoondown mp cdot ast star circ bullet diamond cap cup
uplus sqcap sqcup wedge vee setminus oplus ominus otimes oslash odot wr amalg infty partial nabla forall
exists emptyset aleph hbar ell wp Re Im angle top bot triangle bigtriangledown triangleleft triangleright
bigcirc flat natural sharp clubsuit diamondsuit heartsuit spadesuit sum prod coprod int oint bigcup bigcap
langle rangle lceil rceil lfloor rfloor cdots vdots ddots"""
_AMSSYMB = """checkmark square blacksquare blacktriangle blacktriangledown blacktriangleright
blacktriangleleft lozenge blacklozenge bigstar leqslant geqslant leqq geqq lesssim gtrsim nless ngtr nleq ngeq
therefore because nexists subsetneq supsetneq nsubseteq nsupseteq rightleftarrows leftrightarrows
rightsquigarrow nrightarrow nleftarrow triangleq maltese complement measuredangle mho boxtimes boxplus"""
_OTHERS = {"−": "-", "√": r"\surd", "′": "{}'", "″": "{}''", "∆": r"\Delta", "∅": r"\emptyset", "ο": "o"}
_OTHERS |= {"●": r"\bullet", "○": r"\bigcirc", "□": r"\square", "■": r"\blacksquare", "✔": r"\checkmark"}
_OTHERS |= {"▲": r"\blacktriangle", "▼": r"\blacktriangledown", "★": r"\bigstar", "◆": r"\blacklozenge"}
_OTHERS |= {"✗": r"\times", "✘": r"\times", "∕": "/", "⊥": r"\bot", "☐": r"\square", "☒": r"\boxtimes"}
_OTHERS |= {
    greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)
}
_OTHERS |= {char: rf"\mathbb{{{letter}}}" for char, letter in zip("ℂℕℚℝℤ", "CNQRZ", strict=True)}
_SPACES = {"\u2009": r"\,", "\u202f": r"\,", "\u2002": r"\enspace{}", "\u2003": r"\quad{}"}
_SPACES |= {"\u200b": r"\allowbreak{}"}
_AMS_COMMAND = re.compile(rf"\\(?:{'|'.join(_AMSSYMB.split())}|mathbb)\b")


def needs_amssymb(command: str) -> bool:
    return bool(_AMS_COMMAND.search(command))


@cache
def command_for(char: str) -> str | None:
    if char in _commands():
        return _commands()[char]
    kind, _, _ = unicodedata.decomposition(char).partition(" ")
    plain = unicodedata.normalize("NFKC", char).replace("−", "-")
    if kind in ("<super>", "<sub>") and re.fullmatch("[0-9a-z+=()-]", plain):
        return rf"\text{kind[1:-1]}script{{{plain}}}"
    if kind == "<fraction>" and not plain.endswith("⁄"):
        above, below = plain.split("⁄")
        return rf"\textsuperscript{{{above}}}/\textsubscript{{{below}}}"
    return None


@cache
def _commands() -> dict[str, str]:
    commands = {char: rf"\{name}{{}}" for name, char in reversed(TEXT_SYMBOLS.items())}
    for name in reversed(f"{_KERNEL} {_AMSSYMB}".split()):
        commands[math_symbol(name) or ""] = rf"\ensuremath{{\{name}}}"
    return commands | {char: rf"\ensuremath{{{source}}}" for char, source in _OTHERS.items()} | _SPACES
