"""Embeds files, as associated files of the document."""

import hashlib
from collections.abc import Iterator

from foliotab.model.attachments import READING_KEY, Attachment
from foliotab.writers.pdf.objects import ObjectWriter, references, text_string


class Attachments:
    def __init__(self, objects: ObjectWriter) -> None:
        self.largest_size = 0
        self._objects = objects
        self._specifications: dict[str, int] = {}

    def add(self, attachment: Attachment) -> None:
        """Its name must be its own."""
        objects, digest, size = self._objects, hashlib.md5(usedforsecurity=False), 0

        def measured() -> Iterator[bytes]:
            nonlocal size
            for chunk in attachment.chunks():
                digest.update(chunk)
                size += len(chunk)
                yield chunk

        if (
            not self._specifications
        ):  # A reader that wants only these need not parse the rows of a long table.
            objects.pack()
        parameters = objects.reserve()
        entries = f"/Type/EmbeddedFile/Subtype/text#2Fcsv/Params {parameters} 0 R"
        stream = objects.add_long_stream(measured(), entries)
        objects.add(f"<</Size {size}/CheckSum<{digest.hexdigest()}>>>", parameters)
        self.largest_size = max(self.largest_size, size)
        in_ascii = attachment.name.encode("ascii", "replace").replace(b"?", b"_")
        reading = "".join(f"/{key}{text_string(value)}" for key, value in attachment.reading.items())
        description = f"/Desc{text_string(attachment.description)}" if attachment.description else ""
        self._specifications[text_string(attachment.name)] = objects.add(
            f"<</Type/Filespec/F<{in_ascii.hex()}>/UF{text_string(attachment.name)}{description}"
            f"/AFRelationship/{'Source' if attachment.is_original else 'Data'}"
            f"/EF<</F {stream} 0 R/UF {stream} 0 R>>{READING_KEY}<<{reading}>>>>"
        )

    def finish(self) -> str:
        """The entries for the catalog. Viewers list the files by name, and /AF has them in their order."""
        if not self._specifications:
            return ""
        names = "".join(f"{name}{number} 0 R" for name, number in sorted(self._specifications.items()))
        return f"/Names<</EmbeddedFiles<</Names[{names}]>>>>/AF{references(self._specifications.values())}"
