"""The standards that a file claims: PDF/UA-1 and a level of PDF/A. A claim that does not hold is withheld."""

import struct

from foliotab.report import Log
from foliotab.writers.pdf.objects import ObjectWriter

ARCHIVAL_LEVELS = ("2b", "2a", "3b", "3a")
# The limits of PDF/A.
MOST_OBJECTS = 8_388_607
LONGEST_STRING = 32_767  # In bytes.
LARGEST_INTEGER = 2**31 - 1
SHORTEST_PAGE_SIDE = 3  # In points.

_PROFILE_DATE = slice(24, 36)  # In the header of an ICC profile.


class Claims:
    def __init__(self, is_accessible: bool, archival_level: str, log: Log) -> None:
        self.is_accessible = is_accessible
        self.archival_level = archival_level
        self._log = log

    def withhold(self, cause: str, remedy: str, *, accessible: bool = False, archival: bool = False) -> None:
        """Gives up the claims that the cause stands against, with a warning if there were any."""
        lost = []
        if accessible and self.is_accessible:
            lost.append("PDF/UA")
            self.is_accessible = False
        if archival and self.archival_level:
            lost.append("PDF/A")
            self.archival_level = ""
        if lost:
            self._log.warn(f"{cause}, so the file does not claim to be {' or '.join(lost)}", remedy)

    def lower_to_basic(self, cause: str, remedy: str) -> None:
        """From level a of PDF/A to level b, which asks nothing of the meaning of text."""
        if self.archival_level.endswith("a"):
            asked, self.archival_level = self.archival_level, f"{self.archival_level[0]}b"
            self._log.warn(f"{cause}, so the file claims PDF/A-{self.archival_level} and not {asked}", remedy)


def output_intent(objects: ObjectWriter) -> str:
    """The entry for the catalog which says that all colours are sRGB."""
    from PIL import ImageCms

    profile = bytearray(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    profile[_PROFILE_DATE] = struct.pack(">6H", 2000, 1, 1, 0, 0, 0)  # Or each run would give other bytes.
    return (
        "/OutputIntents[<</Type/OutputIntent/S/GTS_PDFA1/OutputConditionIdentifier(sRGB IEC61966-2.1)"
        f"/Info(sRGB)/DestOutputProfile {objects.add_stream(bytes(profile), '/N 3')} 0 R>>]"
    )
