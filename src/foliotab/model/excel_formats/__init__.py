"""Excel's number formats, such as `#,##0.00;[Red]-#,##0.00` or `d mmm yyyy`."""

from foliotab.model.excel_formats.format import ExcelFormat, compile_format

__all__ = ["ExcelFormat", "compile_format"]
