"""The number formats that a workbook names by id alone. Some depend on the country of its Excel."""

AMERICAN = {
    0: "General",
    1: "0",
    2: "0.00",
    3: "#,##0",
    4: "#,##0.00",
    5: '"$"#,##0_);("$"#,##0)',
    6: '"$"#,##0_);[Red]("$"#,##0)',
    7: '"$"#,##0.00_);("$"#,##0.00)',
    8: '"$"#,##0.00_);[Red]("$"#,##0.00)',
    9: "0%",
    10: "0.00%",
    11: "0.00E+00",
    12: "# ?/?",
    13: "# ??/??",
    14: "m/d/yy",
    15: "d-mmm-yy",
    16: "d-mmm",
    17: "mmm-yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    22: "m/d/yy h:mm",
    37: "#,##0_);(#,##0)",
    38: "#,##0_);[Red](#,##0)",
    39: "#,##0.00_);(#,##0.00)",
    40: "#,##0.00_);[Red](#,##0.00)",
    41: '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)',
    42: '_("$"* #,##0_);_("$"* (#,##0);_("$"* "-"_);_(@_)',
    43: '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)',
    44: '_("$"* #,##0.00_);_("$"* (#,##0.00);_("$"* "-"??_);_(@_)',
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mm:ss.0",
    48: "##0.0E+0",
    49: "@",
}
_ISO = "yyyy-mm-dd"
# The order of day and month is that of the reader's country, so these take the one that is never misread.
_ANY_COUNTRY = {
    **AMERICAN,
    **dict.fromkeys([14, 27, 28, 29, 30, 31, 34, 35, 36, *range(50, 59), 71, 72, 81], _ISO),
    **dict.fromkeys([22, 77], f"{_ISO} h:mm"),
    23: "#,##0_);(#,##0)",
    24: AMERICAN[38],
    25: AMERICAN[39],
    26: AMERICAN[40],
    32: "h:mm",
    33: "h:mm:ss",
    # Thai Excel has its own ids for the usual formats.
    **{thai: AMERICAN[thai - 58] for thai in range(59, 71)},
    73: "d-mmm",
    74: "mmm-yy",
    75: "h:mm",
    76: "h:mm:ss",
    78: "mm:ss",
    79: "[h]:mm:ss",
    80: "mm:ss.0",
}
_BY_COUNTRY: dict[str, dict[str, tuple[int, ...]]] = {
    "JP": {
        "[$-411]ge.m.d": (27, 36, 50, 57),
        "[$-411]ggge年m月d日": (28, 29, 51, 54, 58),
        "yyyy年m月d日": (31,),
        "h時mm分": (32,),
        "h時mm分ss秒": (33,),
        "yyyy年m月": (34, 52, 55),
        "m月d日": (35, 53, 56),
    },
    "CN": {
        "yyyy年m月": (27, 36, 50, 52, 57),
        "m月d日": (28, 29, 51, 53, 54, 58),
        "yyyy年m月d日": (31,),
        "h时mm分": (32,),
        "h时mm分ss秒": (33,),
        "上午/下午h时mm分": (34, 55),
        "上午/下午h时mm分ss秒": (35, 56),
    },
    "TW": {
        "[$-404]e/m/d": (27, 36, 50, 57),
        "[$-404]e年m月d日": (28, 29, 51, 54, 58),
        "yyyy年m月d日": (31,),
        "hh時mm分": (32,),
        "hh時mm分ss秒": (33,),
        "上午/下午hh時mm分": (34, 52, 55),
        "上午/下午hh時mm分ss秒": (35, 53, 56),
    },
    "KR": {
        "yyyy年 mm月 dd日": (27, 36, 50, 57),
        "mm-dd": (28, 29, 51, 54, 58),
        "yyyy년 mm월 dd일": (31,),
        "h시 mm분": (32,),
        "h시 mm분 ss초": (33,),
    },
}
_COUNTRY_BY_CHARSET = {128: "JP", 129: "KR", 134: "CN", 136: "TW"}


def builtin_formats(charset: int) -> dict[int, str]:
    """The character set of a workbook's default font is the only trace of its country."""
    own = _BY_COUNTRY.get(_COUNTRY_BY_CHARSET.get(charset, ""), {})
    return _ANY_COUNTRY | {number: code for code, numbers in own.items() for number in numbers}
