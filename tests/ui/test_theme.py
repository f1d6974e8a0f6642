"""The themes' colours have the contrast that WCAG 2 asks for at level AA."""

import tomllib

import numpy as np
import pytest

from jbcore.core.storage import APP_ROOT

THEMES = tomllib.loads((APP_ROOT / ".streamlit/config.toml").read_text("utf-8"))["theme"]
CAPTION_OPACITY = 0.6  # Streamlit's.


def channels(colour):
    return np.array(list(bytes.fromhex(colour[1:]))) / 255


def contrast(*colours):
    linear = [np.where(c <= 0.04045, c / 12.92, ((c + 0.055) / 1.055) ** 2.4) for c in colours]
    darker, lighter = sorted(np.dot(linear, [0.2126, 0.7152, 0.0722]))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("name", ["light", "dark"])
def test_captions_and_the_main_button(name):
    text, paper, primary = (
        channels(THEMES[name][f"{part}Color"]) for part in ("text", "background", "primary")
    )
    assert contrast(CAPTION_OPACITY * text + (1 - CAPTION_OPACITY) * paper, paper) >= 4.5
    assert contrast(channels("#FFFFFF"), primary) >= 4.5
