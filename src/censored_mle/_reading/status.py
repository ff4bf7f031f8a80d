"""What the codes of a status column mean."""

import re
from collections.abc import Collection

from .._errors import InputError
from . import names
from .codes import Codes, normal_code
from .numbers import MISSING, Kind, is_number
from .options import Options
from .rows import LineError, listing, quote


def _words(**lists: str) -> dict[str, Kind]:
    return {word: Kind[kind.upper()] for kind, words in lists.items() for word in words.split()}


_LABORATORY = _words(
    plain="= j j+ j- e b d jb bj dj jd estimated",
    exact="detect detected quantified",
    left="< <= ≤ u uj ju nd n.d. bdl bql blq <lod <loq <dl <mdl <rl lt lessthan nondetect "
    "nondetected notdetected undetected belowdetectionlimit belowreportinglimit",
    right="> >= ≥ gt greaterthan",
)
_LIFE_TEST = _words(
    exact="f d e fail fails failed failure event dead died death deceased exact observed "
    "uncensored notcensored complete broken broke fracture fractured",
    right="s + susp suspend suspended suspension running stillrunning survived survivor surviving "
    "alive living working operating inservice unfailed notfailed nofailure noevent runout "
    "withdrawn removed lost losttofollowup right rc rightcensored",
    left="left lc leftcensored",
    censored="c cens censor censored",
    interval="interval ic intervalcensored",
)
_WORDS = _LABORATORY | _LIFE_TEST
# In a life test U may be "uncensored", "unfailed" or "unknown".
_LIFE_WORDS = {word: kind for word, kind in _WORDS.items() if word not in ("u", "j", "b")}
# A laboratory's letters mean other things: C may be "confirmed".
_QUALIFIERS = _LABORATORY | {word: kind for word, kind in _LIFE_TEST.items() if len(word) > 2}
_TRUTH = {
    **dict.fromkeys(["1", "true", "t", "yes", "y", "wahr", "vrai", "verdadero", "ja"], True),
    **dict.fromkeys(["0", "false", "f", "no", "n", "falsch", "faux", "falso", "nein"], False),
}
_SURVIVED = re.compile(
    r"\b(still (running|working|alive)|no(t| signs? of)? (fail|detect)|did not fail|surviv(ed|or)|"
    r"suspen[ds]|censored|run[- ]?out|non[- ]?detect|below (the )?(detection|reporting)|"
    r"test (was )?(stopped|ended|terminated)|dnf\b|unbroken)"
)
_SURV = {"0": Kind.RIGHT, "1": Kind.EXACT, "2": Kind.LEFT, "3": Kind.INTERVAL}


def _word(code: str, vocabulary: dict[str, Kind] = _WORDS) -> Kind | None:
    return vocabulary.get(code, vocabulary.get(re.sub(r"[- ]", "", code)))


def are_words(codes: Collection[str]) -> bool:
    """Whether codes speak of censoring so plainly that their column needs no name."""
    given = set(codes) - MISSING
    kinds = {_word(code) for code in given}
    if all(len(code) == 1 and code.isalpha() for code in given):  # Letters may be grades or lots.
        return given in ({"f", "c"}, {"f", "s"}, {"u"}, {"u", "j"})
    return None not in kinds and bool(kinds - {Kind.PLAIN})


def may_be_flags(codes: Collection[str]) -> bool:
    """Whether codes could record censoring: 0/1, 1/2, yes/no, or any word for it."""
    given = set(codes) - MISSING
    if given <= _TRUTH.keys() or given <= {"1", "2"} or given <= {"-1", "0", "1"}:
        return len(set(codes)) > 1 and bool(given)
    censored = {code for code in given if _word(code) not in (None, Kind.PLAIN, Kind.EXACT)}
    return any(len(code) > 1 or not code.isalpha() or len(given) <= 2 for code in censored)


def hint_at_censoring(codes: Collection[str]) -> bool:
    """Whether texts set failures against passes, or speak of survivors and nondetects."""
    given = set(codes) - MISSING
    failed = given & {"fail", "failed", "failure", "broken", "dead", "died", "ng", "nok"}
    passed = bool(failed and set(codes) - failed) or given == {"f", "p"}
    return passed or any(map(_SURVIVED.search, given))


def any_known(codes: Collection[str]) -> bool:
    """Whether some code is a flag, or a word that a status column may hold."""
    return any(code in _TRUTH or code == "2" or _word(code) is not None for code in codes)


def meanings(codes: Codes, title: str, options: Options, surv: bool) -> dict[str, Kind]:
    """The meaning of every code under the column name `title`, or an error that asks for it."""
    name, given = names.parse(title), set(codes.numbers) - MISSING
    known = _as_words(given, name)
    if options.observed is not None:
        known = _as_told(codes, known, name, options)
    elif surv and given <= _SURV.keys():
        known = _SURV
    elif given != {"f"} and given & _TRUTH.keys() and ("f" not in given or "t" in given):
        known |= _as_flags(given, title)
    if unknown := [code for code in codes.numbers if code not in known]:
        code = min(unknown, key=_TRUTH.__contains__)  # A stray 2 is the news, not the 0s and 1s.
        line, text = codes.first[code]
        raise LineError(line, _unknown(code, text, codes, title))
    return {code: known[code] for code in codes.numbers}


def _as_words(given: set[str], name: names.Name) -> dict[str, Kind]:
    """The codes that are known words, and the empty cell where its meaning is plain."""
    qualifier = names.is_qualifier(name)
    life_test = all(_word(code, _LIFE_TEST) for code in given) or any(
        _word(code, _LIFE_TEST) and code not in _LABORATORY for code in given
    )
    vocabulary = _QUALIFIERS if qualifier else _LIFE_WORDS if life_test else _LABORATORY
    known = {code: kind for code in given if (kind := _word(code, vocabulary)) is not None}
    if name.has(names.CENSOR):
        known |= {"none": Kind.EXACT} | ({"u": Kind.EXACT} if given == {"c", "u"} else {})
    # An empty cell means "nothing to remark" only where observed values have no word of their own.
    worded = any(known.get(code) == Kind.EXACT for code in given)
    if not worded and (qualifier or (given and given <= known.keys())):
        known |= dict.fromkeys(MISSING - {"*"}, Kind.PLAIN)
    return known


def is_life_test(codes: Collection[str]) -> bool:
    """Whether some code is a word for failure, as only a life test has."""
    failed = any(code.startswith(("fail", "dead", "died", "brok")) for code in codes)
    return failed or {"f", "c"} <= set(codes)


def _censored_kind(name: names.Name) -> Kind:
    """The side that a column's name implies."""
    if name.among(names.DETECT | names.NONDETECT) or "left" in name.words:
        return Kind.LEFT
    return Kind.RIGHT if name.has(frozenset({"right", "suspended", "runout"})) else Kind.CENSORED


def _as_flags(given: set[str], title: str) -> dict[str, Kind]:
    """0/1 or TRUE/FALSE, where the name or a key in it such as "(1 = failed)" settles them."""
    name = names.parse(title)
    if key := re.findall(r"(\w+)\s*[=:]\s*(\w+)", title.casefold()):
        pairs = [*key, *(pair[::-1] for pair in key)]
        return {code: kind for code, word in pairs if (kind := _word(word)) is not None}
    numeric = set(filter(is_number, given))
    if not numeric <= _TRUTH.keys() or name.all_words & {"0", "1"}:
        return {}
    # "Censor" is true for censored rows, but programs disagree on which number stands for true.
    censor = name.has(names.CENSOR) and not name.has(frozenset({"not", "non", "no", "un"}))
    if name.among(names.EVENT | names.DETECT):
        observed = True
    elif name.among(names.CENSORED | names.NONDETECT) or (censor and not numeric):
        observed = False
    else:
        return {}
    censored = _censored_kind(name)
    return {code: Kind.EXACT if truth == observed else censored for code, truth in _TRUTH.items()}


def _as_told(
    codes: Codes, known: dict[str, Kind], name: names.Name, options: Options
) -> dict[str, Kind]:
    """The codes of ``--observed`` are exact, and the others censored."""
    told = options.observed
    listed = told if isinstance(told, Collection) and not isinstance(told, str) else [told]
    observed = {normal_code(part) for code in listed for part in str(code).split(",")}
    if observed.isdisjoint(codes.numbers):  # Let 1 stand for TRUE, and TRUE for 1.
        truths = {_TRUTH[code] for code in observed & _TRUTH.keys()}
        if codes.numbers.keys() <= _TRUTH.keys():
            observed |= {code for code, truth in _TRUTH.items() if truth in truths}
    numeric = all(map(is_number, observed))
    kept = {code: kind for code, kind in known.items() if kind != Kind.EXACT}
    rest = [code for code in codes.numbers if code not in observed and code not in kept]
    if rest and observed.isdisjoint(codes.numbers) and len(codes.numbers) > 1:
        found = listing(quote(text) for _, text in codes.first.values())
        raise InputError(f"--observed {told!r} is none of the status codes: {found}")
    if rest != [""] or numeric:  # Beside a lone tick, an empty cell is the other code.
        rest = [code for code in rest if code not in MISSING - {"*"}]
    others = [code for code in rest if is_number(code) or not numeric]
    if others[1:] and options.side is None:
        raise InputError(
            f"the codes {listing(map(quote, others))} would all be read as censored; add --side "
            "left or --side right if they are, or list every observed code, as in --observed A,B"
        )
    return kept | dict.fromkeys(others, _censored_kind(name)) | dict.fromkeys(observed, Kind.EXACT)


def _unknown(code: str, text: str, codes: Codes, title: str) -> str:
    under = f" under {quote(title)}" if title else ""
    if code in MISSING:
        return (
            f"the status{under} is missing ({quote(text)}); fill it in, or list it in "
            "--observed if it marks an observed value"
        )
    found = listing(quote(spelling) for _, spelling in codes.first.values())
    return (
        f"cannot tell whether the status {quote(text)}{under} is observed or censored (the codes "
        f"are {found}); name the code of the observed values with --observed, or give "
        "--status none if this column is no status"
    )
