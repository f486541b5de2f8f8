"""hyperref, url, cleveref and varioref: links, and references that name what they point to."""

from foliotab.model.content import is_safe_link
from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.tokens import Kind, Token
from foliotab.readers.latex.text.fonts import family

package(
    "hyperref,url,xurl,cleveref,varioref,nameref,bookmark",
    r"""
    \let\autoref\@namedref \let\cref\@namedref \let\Cref\@namedref \let\vref\ref \let\Nameref\nameref
    \let\prettyref\@namedref \let\labelcref\ref \let\cpageref\pageref \let\autopageref\pageref
    \def\hyperlink#1#2{#2} \let\hypertarget\hyperlink \newcommand\hyperref[2][]{#2} \let\path\nolinkurl
    \let\hypersetup\@gobble \let\urlstyle\@gobble \let\texorpdfstring\@firstoftwo \def\phantomsection{}
    \let\pdfbookmark\@skiptwo \let\pdfstringdefDisableCommands\@gobble
    \def\doi#1{doi:\href{https://doi.org/#1}{\detokenize{#1}}}
    """,
)


@primitive("url nolinkurl href", "text")
def _url(m: Machine) -> None:
    how = m.name
    m.mouth.optional()
    address = m.string_argument()
    link = m.type.link if how == "nolinkurl" or not is_safe_link(address) else address
    if how == "href":
        m.run_tokens(m.mouth.argument(), m.type._replace(link=link))
    else:
        m.run_tokens([Token(Kind.VERBATIM, address)], m.type._replace(link=link, font=family(m, "mono")))
