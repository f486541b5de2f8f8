"""pandas' Styler and MultiIndex, and great_tables."""

import pandas
import pytest
from great_tables import GT, loc, md, style

import foliotab as ft

from readback import render, small_page

FRAME = pandas.DataFrame(
    {"fund": ["Roof", "a<b"], "raised": [1250.4, 340.4], "share": [0.625, 0.17], "code": ["X1", "X2"]}
)


def printed(data, warnings=0, **options):
    return render(ft.Table(data, **options), small_page(300), warnings)


def fills(pdf):
    return [shape.color[:3] for shape in pdf.shapes]


def styler():
    return FRAME.style.format({"raised": "£{:,.0f}", "share": "{:.1%}"}).hide(["code"], axis="columns")


def test_a_styler_keeps_its_caption_labels_formats_and_hidden_parts():
    styled = styler().relabel_index(["Appeal", "Sum", "<i>Part</i>"], axis="columns").set_caption("Appeals")
    assert printed(styled).text == "Appeals Appeal Sum Part Roof £1,250 62.5% a<b £340 17.0%"
    assert printed(styled.hide([0]), select=["fund"]).text == "Appeals Appeal a<b"
    assert "X1" in printed(styled, show_hidden=True).text


def test_a_styled_row_keeps_its_formats_and_totals_add_the_values():
    styled = styler().highlight_max(subset=["raised"], props="background-color: gold; font-weight: bold")
    pdf = printed(styled, total=["raised", "share"])
    assert pdf.text == "fund raised share Roof £1,250 62.5% a<b £340 17.0% Total £1,591 79.5%"
    assert (255, 215, 0) in fills(pdf)
    assert "Semibold" in pdf["£1,250"].font
    assert printed(styled, cell_styles=False).data == printed(styler()).data
    assert not styled.ctx


def test_a_plain_styler_prints_like_its_frame():
    frame = FRAME.assign(day=pandas.to_datetime(["2026-01-31", None])).set_index("fund")
    assert printed(frame.style).text == printed(frame).text
    assert "1250.40 0.62" in printed(frame.style.format(precision=2)).text


def test_a_styler_keeps_its_spanners_and_the_rows_joined_to_it():
    frame = pandas.DataFrame([[1, 2]], ["Mill"], pandas.MultiIndex.from_product([["Hay"], ["in", "out"]]))
    styled = frame.style.concat(frame.agg(["sum"]).style.format("{:.1f}"))
    assert printed(styled).text == "Hay in out Mill 1 2 sum 1.0 2.0"
    assert printed(frame.style.hide(axis="columns").hide(axis="index")).text == "1 2"


def test_one_warning_names_what_a_styler_loses():
    styled = styler().bar(subset=["share"]).set_properties(border="1px solid")
    styled.set_table_styles([{"selector": "tr:hover", "props": "color: red"}])
    assert "bars and gradients, borders, table styles" in printed(styled, warnings=1).report.warnings[0]


@pytest.mark.parametrize("wrap", [lambda frame: frame, lambda frame: frame.style])
def test_an_outer_label_of_a_multiindex_prints_once_for_its_run(wrap):
    index = pandas.MultiIndex.from_tuples(
        [("Hill", "Oats"), ("Hill", "Rye"), ("Fen", "Rye"), ("Hill", "Hay")]
    )
    pdf = printed(wrap(pandas.DataFrame({"t": [1, 2, 3, 4]}, index)), total="t")
    assert pdf.text == "t Hill Oats 1 Rye 2 Fen Rye 3 Hill Hay 4 Total 10"


def gt():
    return (
        GT(FRAME.assign(kind=["Old", "New"]), groupname_col="kind")
        .tab_header(md("*Appeals*"), "In May")
        .tab_spanner("Progress", ["raised", "share"])
        .cols_label(raised="Sum")
        .cols_hide("code")
        .fmt_number("raised", decimals=1)
        .fmt_percent("share", decimals=1)
        .tab_source_note("From the books")
    )


def test_a_gt_keeps_its_headings_spanners_formats_groups_and_notes():
    assert printed(gt(), total="Sum").text == (
        "Appeals In May Progress fund Sum share Old Roof 1,250.4 62.5% New a<b 340.4 17.0% Total 1,590.8 "
        "From the books"
    )


def test_a_gt_keeps_its_cell_styles_and_footnotes():
    styled = gt().tab_style([style.fill("gold"), style.text(weight="bold")], loc.body("fund", [0]))
    pdf = printed(styled.tab_footnote("Pledged", loc.body("raised", [1])), total="Sum")
    assert (255, 215, 0) in fills(pdf)
    assert "Semibold" in pdf["Roof"].font
    assert "Total 1,590.8" in pdf.text
    assert pdf.text.endswith("Pledged")


def test_text_on_a_dark_fill_of_a_gt_is_light():
    pdf = printed(gt().tab_style(style.fill("navy"), loc.body("fund", [0])))
    assert pdf["Roof"].color[:3] == (255, 255, 255)


def test_one_warning_names_what_a_gt_loses():
    styled = gt().tab_style(style.borders("top"), loc.body()).fmt_nanoplot("share").opt_stylize()
    (warning,) = printed(styled, warnings=1).report.warnings
    assert all(part in warning for part in ("borders", "pictures", "table options"))


def test_a_spanner_over_all_columns_of_a_gt_is_not_taken_for_its_title():
    styled = GT(FRAME[["fund", "code"]]).tab_header("Appeals").tab_spanner("Funds", ["fund", "code"])
    assert printed(styled).text == "Appeals Funds fund code Roof X1 a<b X2"
