"""Links that save a figure as a picture, and the script that acts on them in the browser."""

from importlib.resources import files
from urllib.parse import quote

DOWNLOAD_SCRIPT = (files(__package__) / "download.js").read_text("utf-8")
CSV_LABEL = "Numbers as CSV"


def picture_links(name: str) -> dict[str, str]:
    """The label and address of each link, for files called `name`."""
    start = f"#download/{quote(name, safe='')}"
    return {"Figure as SVG": f"{start}.svg", "Figure as PNG": f"{start}.png"}
