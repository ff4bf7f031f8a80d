"""What is wrong in the paper, gravest first."""

from ..._ledger import Consequence, Finding

FINDINGS = (
    Finding(
        "burr3-mse",
        "Tables 3.1 to 3.10, mean squared errors",
        Consequence.CONCLUSION,
        "The mean squared errors break laws that the estimators obey exactly. Where the "
        "parameters are large, they are too small by orders of magnitude.",
    ),
    Finding(
        "burr3-fibres",
        "Table 3.15",
        Consequence.CONCLUSION,
        "The estimates do not describe the 63 carbon fibres that we have, of the paper's 64. They "
        "put most of the population below the weakest.",
    ),
    Finding(
        "burr3-covariance",
        "Tables 3.11 to 3.14",
        Consequence.CONCLUSION,
        "The entries are not those of the inverse information. They shrink too slowly in large "
        "samples, and they imply correlations above 1.",
    ),
    Finding(
        "burr3-bias",
        "Tables 3.1 to 3.10, mean estimates",
        Consequence.CONCLUSION,
        "The second shape parameter is said to be underestimated. On average it is overestimated, "
        "and greatly so when it is large and the sample is small.",
    ),
    Finding(
        "burr3-coverage",
        "Tables 3.1 to 3.10, coverage",
        Consequence.CONCLUSION,
        "The intervals are said always to cover more than 95% of the time, and more often in "
        "larger samples. Their coverage tends to 95%, and can fall well short of it.",
    ),
    Finding(
        "burr3-intervals",
        "Tables 3.1 to 3.10, limits and widths",
        Consequence.NUMBERS,
        "The confidence limits are not averages of intervals from the information matrix. They "
        "are the printed mean, plus or minus 1.96 times the root of the printed mean squared "
        "error, and inherit the errors of both.",
    ),
    Finding(
        "burr3-goodness",
        "Section 3, tests of fit",
        Consequence.UNDECIDED,
        "The two p-values need choices that the paper does not state. They cannot belong to the "
        "estimates of Table 3.15.",
    ),
    Finding(
        "burr3-expectations",
        "Equations (15) to (17)",
        Consequence.FORMULA,
        "The three expectations behind the information matrix are those of other functions, and "
        "can give negative variances.",
    ),
    Finding(
        "burr3-limit",
        "Equation (18)",
        Consequence.FORMULA,
        "An index is repeated in the limiting information. Once it is mended, the formula gives "
        "the limit for which the paper finds no expression.",
    ),
    Finding(
        "burr3-existence",
        "Equations (8) and (9)",
        Consequence.MINOR,
        "The maximum is unique, as claimed, but there is none if no value exceeds 1. The "
        "fixed-point iteration can fail even where there is one.",
    ),
)
