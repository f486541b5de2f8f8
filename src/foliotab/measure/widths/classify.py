"""Tells numbers, dates and codes from text."""

import re

_CURRENCY = "[$€£¥₹]"
_DIGITS = r"(?:\d+(?:[.,' \u00a0\u202f]\d{2,3})*(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,3})?"
_NUMBER = rf"[<>≤≥~]? ?\(?(?:[-+−] ?)?(?:{_CURRENCY} ?)?[-−(]?{_DIGITS}(?:[ \u00a0]?(?:%|{_CURRENCY}))?\)?-?"
_MONTH = r"[^\W\d]{3,9}\.?"
_DAY = rf"\d{{1,4}}[-/.]\d\d?[-/.]\d{{1,4}}|\d\d?\.?[- ]{_MONTH}[- ]\d{{2,4}}|{_MONTH} (?:\d\d?, )?\d{{4}}"
_TIME = r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[APap][Mm])?(?: ?(?:[A-Z]{1,4}|[-+]\d\d:?\d\d))?"
_GROUPED_CODE = r"(?=.{1,40}$)(?![A-Z ]*[A-Z]{5})[A-Z0-9+()./-]{1,8}(?: (?=\S*\d)[A-Z0-9()./-]{1,9}){1,8}"
_CODE = rf"[!-~\u00a0-\u0dff\u2010-\u2bff]{{1,40}}|[0-9a-fA-F]{{41,64}}|{_GROUPED_CODE}"
_DOTTED_DAY = r" *\d\d?\.\d\d?\.\d\d(?:\d\d)? *$"

is_number = re.compile(rf"(?=.{{1,60}}$)(?!{_DOTTED_DAY})[ \t]*{_NUMBER}[ \t]*").fullmatch
is_unbreakable = re.compile(
    rf"[ \t]*(?:{_CODE}|(?=.{{1,60}}$)(?:{_NUMBER}|(?:{_DAY})(?:,? +{_TIME})?|{_TIME}))[ \t]*"
).fullmatch
