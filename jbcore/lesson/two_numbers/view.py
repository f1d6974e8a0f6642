"""A sample as a heap of dots to drag. drag.js draws it, from the numbers that are handed to it."""

from dataclasses import asdict
from pathlib import Path

import streamlit as st

from jbcore.core.formatting import level_text
from jbcore.core.null.critical import critical_value
from jbcore.core.statistic import Statistic
from jbcore.figures.style import COLOURS, HIGHLIGHT, SAMPLE
from jbcore.lesson import LEVEL, SMALL_SAMPLE
from jbcore.lesson.live.view import component, show_linked
from jbcore.lesson.two_numbers import numbers
from jbcore.ui.charts import download_csv
from jbcore.ui.window import words_and_picture

_FILES = "drag.html", "drag.css", "reading.js", "heap.js", "drag.js"
_drag = component("drag", *map(Path(__file__).with_name, _FILES))


def show() -> None:
    words, picture = words_and_picture()
    with words:
        st.markdown(
            "The Jarque-Bera test asks whether a sample could come from a normal distribution. It "
            "looks at two things. **Skewness** S is how lopsided the sample is. **Kurtosis** K is "
            "how heavy its tails are. The normal has S\xa0=\xa00 and raw K\xa0=\xa03, and the "
            "statistic **LM** adds up how far the sample is from both."
        )
        st.latex(r"\mathrm{LM} = N\left(\frac{S^2}{6} + \frac{(K-3)^2}{24}\right)")
        st.markdown(
            "The **p-value** is the share of normal samples with an LM at least this large. It "
            f"falls below {LEVEL} where LM exceeds the **critical value**."
        )
        st.info(
            "Build a sample that is plainly not normal, and still passes the test. Two clusters "
            "do it. Can you find another way?",
            title="Challenge",
        )
    with picture:
        link = st.query_params
        sample = numbers.linked_sample(link.get("learn_sample", ""), link.get("learn_point", ""))
        critical = critical_value(LEVEL, SMALL_SAMPLE)
        show_linked(
            _drag,
            "sample",
            "learn_sample",
            numbers.sample_text(sample),
            reach=numbers.REACH,
            shapes={name: values.tolist() for name, values in numbers.SHAPES.items()},
            statistic=asdict(Statistic.of(SMALL_SAMPLE, "LM")),
            steps=numbers.p_value_steps(),
            level=level_text(LEVEL),
            critical=critical.value,
            bell=numbers.BELL.tolist(),
            unlikeBell=numbers.plainly_unlike_bell(),
            rarity=numbers.RARITY,
            colours={"sample": SAMPLE, "highlight": HIGHLIGHT, "skewness": COLOURS["LM"]},
        )
        download_csv("one_point", lambda: numbers.sample_numbers(sample))
