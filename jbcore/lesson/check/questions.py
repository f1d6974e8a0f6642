"""The self-check questions. Every choice has its own explanation."""

from dataclasses import dataclass

from jbcore.core.formatting import level_text, percent
from jbcore.core.null.critical import critical_value
from jbcore.core.null.pvalue import p_value
from jbcore.explore import chi2_rejection_rate
from jbcore.lesson import LEVEL, SMALL_SAMPLE
from jbcore.lesson.adjustment.numbers import STRICT_LEVEL, KurtosisScore
from jbcore.lesson.not_proof.numbers import GROSS, SIZES, TRIVIAL, rate_text


@dataclass(frozen=True)
class Question:
    """`choices` maps each answer to its explanation, and `step` is where the lesson covers it."""

    text: str
    choices: dict[str, str]
    right: int
    step: int

    def is_right(self, choice: str) -> bool:
        return list(self.choices).index(choice) == self.right


def questions() -> list[Question]:
    return [_borderline(), _adjustment(), _uniform_p(), _small_sample(), _huge_sample()]


def _borderline() -> Question:
    n, lm = SMALL_SAMPLE, 5.0
    true, chi2 = p_value(lm, n), p_value(lm)
    return Question(
        f"A sample of {n} has LM = {lm:g}. Software that uses χ²(2) prints {chi2.statement}. "
        f"Should a {level_text(LEVEL)} test reject normality?",
        {
            f"No, since p is above {LEVEL}": (
                f"That p-value is wrong at N = {n}: a test that trusts it rejects only "
                f"{percent(chi2_rejection_rate(LEVEL, n))} of normal samples, so it is too "
                "cautious here."
            ),
            "Yes, since the true p-value is smaller": (
                f"At N = {n} the true p-value is {true}, and the critical value is "
                f"{critical_value(LEVEL, n)} rather than {critical_value(LEVEL)}."
            ),
            f"It cannot be decided from {n} values": (
                "It can: the distribution of LM in normal samples is known, by simulation, at "
                "this very sample size."
            ),
        },
        right=1,
        step=2,
    )


def _adjustment() -> Question:
    n, score = SMALL_SAMPLE, KurtosisScore(SMALL_SAMPLE, "LM")
    rate = percent(chi2_rejection_rate(STRICT_LEVEL, n, "ALM"))
    return Question(
        "What does Urzúa's adjustment put right in small samples?",
        {
            "Everything: ALM follows χ²(2) exactly": (
                f"At N = {n}, a {level_text(STRICT_LEVEL)} ALM test with χ²(2) rejects {rate} of "
                "normal samples."
            ),
            "The long right tail of sample kurtosis": (
                f"Shifting and stretching cannot change a shape: at N = {n} the skewness of "
                f"sample kurtosis stays at {score.skewness:.2f}."
            ),
            "The mean and variance of skewness and kurtosis": (
                "It uses their exact values at each N. Their shape stays wrong, so ALM needs "
                "finite-sample p-values just as LM does."
            ),
        },
        right=2,
        step=4,
    )


def _uniform_p() -> Question:
    return Question(
        "You test many truly normal samples with correct p-values. Where do the p-values fall?",
        {
            "Evenly between 0 and 1": (
                f"That is what makes them correct: {level_text(LEVEL)} fall below {LEVEL}, and "
                "likewise at every other level."
            ),
            "Mostly near 1": (
                "A normal sample is as likely to give a small p-value as a large one. A large "
                "one is no sign of being “more normal”."
            ),
            f"Always above {LEVEL}": (
                f"Chance alone puts {level_text(LEVEL)} of them below {LEVEL}. Those are the "
                "false alarms."
            ),
        },
        right=0,
        step=5,
    )


def _small_sample() -> Question:
    n, p = SMALL_SAMPLE, 0.4
    rate = rate_text(GROSS, n)
    return Question(
        f"A sample of {n} gives p = {p}. What can you conclude?",
        {
            "The data are normal": (
                f"At N = {n} the test rejects only {rate} of uniform samples, which are far from "
                "normal. Passing it proves little."
            ),
            "There is no evidence against normality": (
                f"And no more: at N = {n} the test rejects only {rate} of uniform samples."
            ),
            f"The chance that the data are normal is {level_text(p)}": (
                f"It is the other way round: if the data were normal, {level_text(p)} of samples "
                "would give a statistic at least this large."
            ),
        },
        right=1,
        step=6,
    )


def _huge_sample() -> Question:
    n, trivial = SIZES[-1], TRIVIAL
    return Question(
        f"A sample of {n:,} is rejected with a tiny p-value. Is it far from normal?",
        {
            "Yes: the smaller p, the larger the departure": (
                "A p-value mixes the size of the departure with the size of the sample: for a "
                "given skewness and kurtosis, LM grows in proportion to N."
            ),
            "No: the test breaks down in large samples": (
                "The test is sound, and the departure is very likely real. It may just be too "
                "small to matter."
            ),
            "Perhaps not: look at its skewness and kurtosis": (
                f"At this size the test rejects {rate_text(trivial, n)} of the samples "
                f"from a distribution whose skewness is only {trivial.moments.skewness:g}."
            ),
        },
        right=2,
        step=6,
    )
