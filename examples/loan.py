"""A repayment schedule with a spanning head, tails, a repeated caption and notes."""

import sys
from decimal import Decimal

import foliotab as ft

CENT = Decimal("0.01")
MONTHS = 96
RATE_CHANGE = 25
EXTRA_PAYMENT = 9


def schedule():
    balance, rate, payment = Decimal(180_000), Decimal("3.25"), None
    for month in range(1, MONTHS + 1):
        remark = ""
        if month == RATE_CHANGE:
            rate, payment = Decimal("3.90"), None
            remark = [
                "New rate",
                ft.Note("The fixed rate ends after two years; the payment is worked out anew."),
            ]
        monthly = rate / 1200
        payment = payment or (balance * monthly / (1 - (1 + monthly) ** (month - MONTHS - 1))).quantize(CENT)
        interest = (balance * monthly).quantize(CENT)
        principal = balance if month == MONTHS else payment - interest
        if month == EXTRA_PAYMENT:
            principal, payment = principal + 5000, None
            remark = ["Extra payment", ft.Note("Up to 5,000.00 a year may be repaid early at no charge.")]
        balance -= principal
        due = f"{2027 + (month - 1) // 12}-{(month - 1) % 12 + 1:02}-28"
        amounts = [f"{amount:,}" for amount in (interest, principal, interest + principal, balance)]
        yield ft.Row(
            [month, due, f"{rate}%", *amounts, remark], space_after="0.6em" if month % 12 == 0 else 0
        )


table = ft.Table(
    schedule(),
    columns=["No.", "Due", "Rate", "Interest", "Principal", "Total", "Balance", "Remark"],
    head=[["", "", "", ft.Cell("Payment", colspan=3)], ft.Rule(columns=(4, 6), trim=True), ft.LABELS],
    tail="Continued on next page",
    caption="Repayment of a loan of 180,000.00 over eight years",
    short_caption="Repayment of the loan",
    repeat_caption=True,
    last_notes="Interest is rounded to the cent each month. The last payment settles the difference.",
    width="100%",
)
report = table.write(sys.argv[1] if len(sys.argv) > 1 else "loan.pdf", page=ft.Page("a5", margin="15mm,11mm"))
print(f"{report.pages} pages")
