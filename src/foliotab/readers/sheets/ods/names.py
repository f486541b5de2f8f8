"""The namespaces of OpenDocument, as ElementTree writes them before a name."""

TABLE, TEXT, OFFICE, STYLE, DRAW, FO, SVG = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "text", "office", "style", "drawing", "xsl-fo-compatible", "svg-compatible")
)
XLINK = "{http://www.w3.org/1999/xlink}"
