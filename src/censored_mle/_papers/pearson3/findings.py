"""What is wrong in the paper, the gravest first."""

from ..._ledger import Consequence, Finding

FINDINGS = (
    Finding(
        "pearson3-iteration",
        "Table I, equations (2.b.5) and (2.b.7)",
        Consequence.CONCLUSION,
        "The iteration takes both the mean and the standard deviation from one equation, so it "
        "settles wherever its start sends it. Its result is not the maximum likelihood estimate "
        "of any sample with the printed summaries.",
    ),
    Finding(
        "pearson3-covariance",
        "Section 4, variances and covariances",
        Consequence.CONCLUSION,
        "The estimate of the standard deviation is reported to be negatively correlated with "
        "those of the mean and the skew. Both correlations are positive.",
    ),
    Finding(
        "pearson3-start",
        "Figs. 1 and 2",
        Consequence.CONCLUSION,
        "The ratio of quantiles is said to estimate the skew with satisfactory accuracy. In a "
        "sample of the example's size it says almost nothing about the skew.",
    ),
    Finding(
        "pearson3-first-row",
        "Table I, first row",
        Consequence.NUMBERS,
        "The first approximation to the mean is lower than (2.b.7) can give from any start, and "
        "every later row inherits the difference.",
    ),
    Finding(
        "pearson3-skew-equation",
        "Equations (2.b.6) and (2.b.8)",
        Consequence.NUMBERS,
        "The equation for the skew rests on Stirling's formula, which moves its root away from "
        "zero. The correction meant to solve it uses the wrong slope.",
    ),
    Finding(
        "pearson3-information",
        "Equations (3.2) to (3.7)",
        Consequence.NUMBERS,
        "The information gives the failures too little weight, and its expected number of "
        "survivors is negative in the paper's own example.",
    ),
    Finding(
        "pearson3-sample",
        "Section 4, Table I",
        Consequence.UNDECIDED,
        "Neither the sample nor its grouping is printed, so the corrections to the skew, the "
        "final mean and skew, and the variances cannot be recomputed.",
    ),
    Finding(
        "pearson3-slips",
        "The density, equations (2.b.1), (2.b.4), (2.b.7) and (3.7)",
        Consequence.FORMULA,
        "Slips of a symbol or two. The likelihood lacks a power of the standard deviation, which "
        "its derivative has.",
    ),
    Finding(
        "pearson3-appendix",
        "Appendix",
        Consequence.MINOR,
        "The table of derivatives holds forward differences with a step of 0.1.",
    ),
    Finding(
        "pearson3-digits",
        "Appendix, Section 4",
        Consequence.MINOR,
        "A few cells of the appendix, most of them in one row, are misprints or scanning errors. "
        "The text gives the last corrected skew where the first belongs.",
    ),
)
