"""Tells the kind of a text file from its start. Its name settles only what the content leaves open."""

from foliotab.model.patterns import lazy_pattern
from foliotab.readers.files import InputFile
from foliotab.readers.text.encoding import opening_text

_JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
_DELIMITED_SUFFIXES = (".csv", ".tsv")
_HTML_START = lazy_pattern(
    r"<(?:!doctype html|!--|(?:html|head|body|meta|style|table|title|div|h[1-6]|p|center|link)[\s>])"
)
_MARKDOWN_RULE = lazy_pattern(r"(?m)\|.*\n(?=.*\|)(?=.*---|\|)[ |:]*-[ |:-]*\r?$")


def kind_of(file: InputFile, *, was_fenced: bool, has_delimiter: bool) -> str | None:
    """json, html, markdown or delimited. None for a kind that is not read."""
    text = opening_text(file).lstrip("\ufeff \t\r\n")
    lower, suffix = text.lower(), file.suffix
    if suffix in _JSON_SUFFIXES:
        return "json"
    if suffix in (".md", ".markdown") and not was_fenced and not has_delimiter:
        return "html" if lower.startswith("<table") and not _MARKDOWN_RULE.search(text) else "markdown"
    if "".join(text.split())[:2] in ('{"', "[{", "[[") and suffix not in _DELIMITED_SUFFIXES:
        return "json"
    if lower.startswith("<?xml"):
        return "html" if "<html" in lower else None
    if suffix in (".html", ".htm") or (_HTML_START.match(lower) and _is_page(lower, suffix)):
        return "html"
    if suffix in (".xlsx", ".ods", ".parquet") or lower.startswith(("%pdf-", "<!doc", "mime-version:")):
        return None
    if suffix not in _DELIMITED_SUFFIXES and not has_delimiter and _MARKDOWN_RULE.search(text[:4096]):
        return "markdown"
    return "delimited"


def _is_page(lower: str, suffix: str) -> bool:
    """The first cell of a CSV file may also hold a piece of HTML."""
    return suffix == ".xls" or lower.startswith(("<html", "<!doc")) or "<table" in lower or "<style" in lower
