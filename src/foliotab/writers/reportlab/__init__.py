"""A table as a flowable of ReportLab's platypus. The paginator takes its frames from the host document."""

from foliotab.writers.reportlab.flowables import TableFlowable

__all__ = ["TableFlowable"]
