import pytest

from jbcore.examples import EXAMPLES


def paste(app, text):
    app.text_area(key="pasted").set_value(text)
    next(button for button in app.button if button.label == "Test these numbers").click().run()
    assert not app.exception


def control(app, label):
    return next(w for w in (*app.selectbox, *app.text_input) if w.label == label)


def words(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def test_arrival_shows_a_result_on_which_chi_squared_disagrees(show):
    app = show("test")
    assert "Normality is rejected at the 5% level" in words(app.subheader)
    assert "would not have rejected" in words(app.info)
    assert len(app.get("plotly_chart")) == 3


@pytest.mark.parametrize("example", EXAMPLES.values(), ids=EXAMPLES)
def test_every_example_opens_from_a_link(show, example):
    app = show("test", example=example.title, level="1%", method="ALM")
    assert f'"{example.column}" at the 1% level' in app.code[0].value
    assert "Urzúa" in app.code[0].value


def test_nonsense_in_a_link_does_no_harm(show):
    app = show("test", example="none", level="500%", column="?", transform="sqrt", analysis="7")
    assert "5% level" in words(app.subheader)


def test_each_kind_of_analysis(show):
    def economy(**settings):
        return show("test", example="US growth", **settings)

    assert economy(analysis="All columns").dataframe[0].value["N"].tolist() == [202] * 4
    groups = economy(analysis="By group", group_by="Period").dataframe[0].value
    assert groups["N"].tolist() == [99, 103]  # Quarters from 1959 Q2 and from 1984 Q1.
    assert "Choose the columns" in words(economy(analysis="Regression residuals").info)
    regression = economy(analysis="Regression residuals", regressors="Consumption growth")
    assert "Monte Carlo p" in regression.code[0].value
    assert "values above zero" in words(economy(transform="log").error)


def test_changing_the_example_starts_afresh(show):
    app = show("test", example="US growth", transform="differences", analysis="All columns")
    app.selectbox(key="example").set_value("Nile flow").run()
    assert 'normality of "Flow"' in app.code[0].value


def test_pasted_numbers_and_an_override(show):
    app = show("test")
    paste(app, "2 3 3 4 4 5 5 6 7 14 -999")
    control(app, "Missing codes").set_value("-999").run()
    assert "N = 10" in app.code[0].value
    assert "LM = 7.825" in app.code[0].value  # As in SciPy.


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", ""), ("a\nb\nc", "numbers"), ("1\n2\n3", "at least 4"), ("7\n" * 9, "constant")],
)
def test_bad_input_gets_a_message_and_no_stale_result(show, text, cause):
    app = show("test")
    paste(app, text)
    assert len(app.error) == 1
    assert cause in words(app.error)
    assert not app.code
