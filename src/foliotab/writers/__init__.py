"""Writers turn placed pages into files."""
