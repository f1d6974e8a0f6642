"""Figures leave the browser as files that are fit for a paper."""

from xml.etree import ElementTree

import numpy as np
import pandas as pd
from PIL import Image

from jbcore.cli import main
from tests.browser.harness import download_from_menu, settle, visit
from tests.browser.test_uploads import choose

SVG = "{http://www.w3.org/2000/svg}"
DARK_INK = "fill: rgb(28, 36, 48)"


def texts_of(file):
    """Each text of an SVG file, with its style."""
    texts = ElementTree.parse(file.path()).iter(f"{SVG}text")
    return [("".join(text.itertext()), text.get("style")) for text in texts]


def pixels_of(file):
    return np.asarray(Image.open(file.path()).convert("RGBA"))


def test_a_figure_in_the_dark_theme_downloads_on_white(new_visitor, url):
    page, elsewhere = new_visitor(color_scheme="dark"), []
    page.on("request", lambda r: r.url.startswith((url, "data:", "blob:")) or elsewhere.append(r))
    visit(page, f"{url}/deviations")
    address = page.url

    svg = download_from_menu(page, "Figure as SVG", 1)
    assert svg.suggested_filename == "deviations_alm.svg"
    texts = dict(texts_of(svg))
    assert {"p-value", "True p minus χ²(2)'s", "1,000"} <= set(texts)
    assert DARK_INK in texts["Value of ALM"]
    assert "rgb(17, 22, 29)" not in svg.path().read_text("utf-8")  # The dark theme's background.

    png = download_from_menu(page, "Figure as PNG")
    assert png.suggested_filename == "deviations_lm.png"
    pixels = pixels_of(png)
    assert pixels.shape[1] >= 300 * 7  # Seven inches at 300 dots to the inch.
    assert (pixels == 255).all(axis=2).mean() > 0.8

    assert page.locator(".modebar-btn[data-title*=Download]").count() == 0
    assert (page.url, len(page.context.pages), elsewhere) == (address, 1, [])


def test_a_3d_surface_is_in_its_file(page, url):
    visit(page, f"{url}/surface?map_view=3D&map_method=LM")
    red, green, *_ = pixels_of(download_from_menu(page, "Figure as PNG")).astype(int).T
    assert (green - red > 40).mean() > 0.03  # Where p is large,
    assert (red - green > 40).mean() > 0.03  # and where it is small.


def test_small_panels_download_as_one_figure(page, url):
    visit(page, url)
    rows = np.random.default_rng(1).normal(size=(30, 5)).round(3)
    table = pd.DataFrame(rows, columns=["ash", "beech", "cedar", "<b>elm", "fir"])
    file = {"name": "a.csv", "mimeType": "text/csv", "buffer": table.to_csv(index=False).encode()}
    page.locator("input[type=file]").set_input_files(file)
    page.get_by_text("Your data:").wait_for()
    settle(page)
    choose(page, "Analysis", "Each column")
    svg = download_from_menu(page, "Figure as SVG")
    assert svg.suggested_filename == "qq_plots.svg"
    titles = [text.partition("Holm")[0] for text, _ in texts_of(svg) if "Holm" in text]
    assert titles == list(table)


def test_the_report_has_the_same_menu_offline(new_visitor, tmp_path):
    data, report = tmp_path / "data.csv", tmp_path / "report.html"
    data.write_text("Höhe (cm)\n2\n3\n3\n4\n4\n5\n5\n6\n7\n14\n", "utf-8")
    assert main(["test", str(data), f"--html={report}"]) == 0
    page = new_visitor(offline=True)
    page.goto(report.as_uri())
    figure, files = page.locator("figure", has_text="Q-Q plot"), []
    figure.get_by_text("Download").click()
    for link in figure.get_by_role("link").all():
        with page.expect_download() as started:
            link.click()
        files.append(started.value)
    svg, png, csv = files
    assert [file.suggested_filename for file in files] == [
        f"qq_plot_Höhe_cm.{ending}" for ending in ("svg", "png", "csv")
    ]
    assert "Höhe (cm)" in dict(texts_of(svg))
    assert pixels_of(png).shape[1] >= 300 * 7
    drawn = pd.read_csv(csv.path()).query("series == 'Sample'")
    assert list(drawn["Höhe (cm)"]) == [2, 3, 3, 4, 4, 5, 5, 6, 7, 14]
