"""What each option costs when it is turned on alone, against the plain ledger."""

import statistics
import sys

import ledgers
from jobs import HERE, apart, measure

# A round takes minutes, in which the machine's speed drifts, so the plain table runs again this often.
SETTINGS_PER_BASELINE = 10


def setting_names():
    import option_settings

    return option_settings.setting_names()


def options(runs, rows, picked):
    yield f"Option, {rows:,} rows", "Time", "Against the plain table", "Peak memory"
    names = [name for name in apart(setting_names) if not picked or {name, name.split("=")[0]} & set(picked)]
    path = apart(ledgers.saved, "rows.csv", rows)

    def run(name):
        return measure([sys.executable, HERE / "option_settings.py", name, path, str(rows)])

    samples = {name: [] for name in names}
    for _ in range(runs):
        for index, name in enumerate(names):
            if index % SETTINGS_PER_BASELINE == 0:
                plain = run("plain")
            cost = run(name)
            samples[name].append((cost.seconds / plain.seconds, cost.seconds, cost.memory))
    medians = [(*map(statistics.median, zip(*samples[name], strict=True)), name) for name in names]
    for ratio, seconds, memory, name in sorted(medians, reverse=True):
        yield f"`{name}`", f"{seconds:.2f} s", f"{ratio:.2f} ×", f"{memory:.0f} MB"
