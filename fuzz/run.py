"""Fuzzes one of foliotab's parsers: python fuzz/run.py TARGET [libFuzzer's options]."""

import random
import re
import sys
from contextlib import suppress
from pathlib import Path

import atheris
from targets import TARGETS

ROOT = Path(__file__).parent.parent


def main(name: str, options: list[str]) -> None:
    with atheris.instrument_imports(include=["foliotab"]):
        from foliotab.errors import FoliotabError  # Any earlier, and the package would not be instrumented.

        target = TARGETS[name]()

    def attempt(data: bytes) -> None:
        with suppress(FoliotabError):
            target.parse(data)

    def mutate(data: bytes, size: int, seed: int) -> bytes:
        """Changes of single bytes seldom give a whole command or key, so most changes insert one."""
        chance = random.Random(seed)
        if chance.random() < 0.3:
            return atheris.Mutate(data, size)
        at = chance.choice([match.start() for match in re.finditer(target.boundary, data)] or [0])
        arguments = chance.choices(target.arguments, k=chance.randint(1, target.most_arguments))
        return (data[:at] + "".join([chance.choice(target.words), *arguments]).encode() + data[at:])[:size]

    folder = ROOT / "build" / "fuzz" / name
    corpus = folder / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(target.seeds):
        (corpus / f"seed-{number}").write_text(seed, "utf-8")
    usual = ["-max_total_time=60", "-timeout=30", "-max_len=400", f"-artifact_prefix={folder}/"]
    is_replay = any(not option.startswith("-") for option in options)
    atheris.Setup(
        [sys.argv[0], *usual, *options, *([] if is_replay else [str(corpus)])], attempt, custom_mutator=mutate
    )
    atheris.Fuzz()


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
        sys.exit(f"{__doc__}\nThe targets are {', '.join(TARGETS)}.")
    main(sys.argv[1], sys.argv[2:])
