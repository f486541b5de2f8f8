"""What a PDF says about itself, in its information dictionary and as XMP."""

from typing import NamedTuple

from foliotab.model.patterns import lazy_pattern
from foliotab.version import __version__
from foliotab.writers.pdf.objects import LONGEST_TEXT, text_string

_PRODUCER = f"foliotab {__version__}"
_NOT_IN_XML = lazy_pattern("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_UA_NAMESPACE = "http://www.aiim.org/pdfua/ns/id/"
_NAMESPACES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "pdf": "http://ns.adobe.com/pdf/1.3/",
    "pdfaid": "http://www.aiim.org/pdfa/ns/id/",
    "pdfuaid": _UA_NAMESPACE,
    "pdfaExtension": "http://www.aiim.org/pdfa/ns/extension/",
    "pdfaSchema": "http://www.aiim.org/pdfa/ns/schema#",
    "pdfaProperty": "http://www.aiim.org/pdfa/ns/property#",
}
# PDF/A wants a description of each schema that it does not know itself.
_UA_SCHEMA = (
    '<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">'
    "<pdfaSchema:schema>PDF/UA identification schema</pdfaSchema:schema>"
    f"<pdfaSchema:namespaceURI>{_UA_NAMESPACE}</pdfaSchema:namespaceURI>"
    "<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>"
    '<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">'
    "<pdfaProperty:name>part</pdfaProperty:name>"
    "<pdfaProperty:valueType>Integer</pdfaProperty:valueType>"
    "<pdfaProperty:category>internal</pdfaProperty:category>"
    "<pdfaProperty:description>The part of ISO 14289 that the file meets</pdfaProperty:description>"
    "</rdf:li></rdf:Seq></pdfaSchema:property></rdf:li></rdf:Bag></pdfaExtension:schemas>"
)
_IN_ANY_LANGUAGE = '<rdf:Alt><rdf:li xml:lang="x-default">{}</rdf:li></rdf:Alt>'


class Metadata(NamedTuple):
    title: str = ""
    author: str = ""
    subject: str = ""
    keywords: str = ""
    language: str = "en"

    def info(self) -> str:
        entries = {
            "Title": self.title,
            "Author": self.author,
            "Subject": self.subject,
            "Keywords": self.keywords,
        }
        given = "".join(f"/{key}{text_string(text)}" for key, text in entries.items() if text)
        return f"<</Producer({_PRODUCER}){given}>>"

    def xmp(self, is_accessible: bool, archival_level: str) -> bytes:
        """With the claims to PDF/UA-1 and to a level of PDF/A, such as 3b."""
        properties = [
            _property("dc:title", self.title, _IN_ANY_LANGUAGE),
            _property("dc:creator", self.author, "<rdf:Seq><rdf:li>{}</rdf:li></rdf:Seq>"),
            _property("dc:description", self.subject, _IN_ANY_LANGUAGE),
            _property("pdf:Keywords", self.keywords),
            _property("pdf:Producer", _PRODUCER),
            _property("pdfaid:part", archival_level[:1]),
            _property("pdfaid:conformance", archival_level[1:].upper()),
        ]
        if is_accessible:
            properties.append(_property("pdfuaid:part", "1"))
        if is_accessible and archival_level:
            properties.append(_UA_SCHEMA)
        body = "".join(properties)
        used = "".join(f' xmlns:{name}="{uri}"' for name, uri in _NAMESPACES.items() if f"<{name}:" in body)
        return (
            '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?><x:xmpmeta xmlns:x="adobe:ns:meta/">'
            '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
            f'<rdf:Description rdf:about=""{used}>{body}</rdf:Description>'
            '</rdf:RDF></x:xmpmeta><?xpacket end="r"?>'
        ).encode()


def _property(name: str, text: str, container: str = "{}") -> str:
    from html import escape

    value = container.format(escape(_NOT_IN_XML.sub(" ", text[:LONGEST_TEXT])))
    return f"<{name}>{value}</{name}>" if text else ""
