"""The many ways in which papers, notebooks and keyboards write the same few tokens."""

import unicodedata
from collections.abc import Callable

import sympy
from sympy import Expr

FUNCTIONS: dict[str, Callable[..., Expr]] = {
    "abs": sympy.Abs,
    "max": sympy.Max,
    "min": sympy.Min,
    "sign": sympy.sign,
    **{
        name: getattr(sympy, name)
        for name in (
            *("exp", "log", "erf", "erfc", "floor", "sin", "cos", "tan", "asin", "acos", "atan"),
            *("sinh", "cosh", "tanh", "sech", "asinh", "atanh"),
        )
    },
}
_CALLS = {
    **{name: name for name in (*FUNCTIONS, "sqrt", "cbrt", "log2", "log10", "CRootOf")},
    **{f"arc{name[1:]}": name for name in ("asin", "acos", "atan", "asinh", "atanh")},
    **{name: name.lower() for name in ("Abs", "Max", "Min", "Exp", "Sqrt")},
    "ln": "log",
    "sgn": "sign",
    "√": "sqrt",
    "∛": "cbrt",
    "Triangular": "Triangular",
    "Trapezoidal": "Trapezoidal",
}

# A token's type and value, and its spellings. The grammar drops types that start with "_".
_TOKENS = {
    ("PLUS", "+"): "+",
    ("MINUS", "-"): "- − – ‐ ‑ ‒",
    ("TIMES", "*"): r"* × · ⋅ ∙ ∗ ⊗ \cdot \times \ast \otimes",
    ("OVER", "/"): r"/ ÷ ∕ ⁄ \div",
    ("_POWER", "^"): "^ **",
    ("RELATION", "<"): r"< \lt",
    ("RELATION", ">"): r"> \gt",
    ("RELATION", "<="): r"<= =< ≤ ⩽ ≦ \le \leq \leqslant \leqq",
    ("RELATION", ">="): r">= ≥ ⩾ ≧ \ge \geq \geqslant \geqq",
    ("RELATION", "="): r"= == := ≔ \coloneqq \triangleq",
    ("RELATION", "!="): r"!= <> ≠ \ne \neq \not=",
    ("IN", "in"): r"in ∈ \in",
    ("IN", "not in"): r"∉ \notin \not\in",
    ("_UNION", "∪"): r"∪ \cup",
    ("REALS", "ℝ"): "ℝ",
    ("INFINITY", "∞"): r"∞ inf oo infinity \infty",
    ("_AND", "and"): r"and ∧ && \land \wedge",
    ("_OR", "or"): r"or ∨ \lor \vee",
    ("_IF", "if"): r"if for when where whenever ∀ \forall",
    ("OTHERWISE", "otherwise"): "otherwise else elsewhere o.w. o/w",
    ("_COMMA", ","): ",",
    ("_SEMICOLON", ";"): ";",
    ("COLUMN", "&"): "& :",
    ("STOP", "."): ".",
    ("_ROW", "\\\\"): r"\\ \cr",
    ("FRACTION", "frac"): r"\frac \dfrac \tfrac \cfrac \nicefrac",
    ("OPEN", "("): "(",
    ("OPEN", "["): r"[ \lbrack",
    ("OPEN", "{"): "{",
    ("OPEN", "\\{"): r"\{ \lbrace",
    ("CLOSE", ")"): ")",
    ("CLOSE", "]"): r"] \rbrack",
    ("CLOSE", "}"): "}",
    ("CLOSE", "\\}"): r"\} \rbrace",
    ("OPEN", "|"): r"\lvert",
    ("CLOSE", "|"): r"\rvert",
    ("BAR", "|"): r"| ∣ \vert \mid",
}
SPELLINGS = {
    **{spelling: token for token, spellings in _TOKENS.items() for spelling in spellings.split()},
    **{
        prefix + spelling: ("FUNCTION", name)
        for spelling, name in _CALLS.items()
        for prefix in ("", "\\")
    },
}


def _greek(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
    return name.lower() if letter.islower() else name.title()


GREEK = {letter: _greek(letter) for letter in "αβγδεζηθικλμνξοπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"}

RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-", strict=True))
LOWERED = dict(zip("₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", "0123456789aehijklmnoprstuvx", strict=True))


def plain_character(character: str) -> str:
    """x for a word processor's 𝑥, and the like. Each stays one character, to keep positions."""
    if character in RAISED or character in LOWERED or character in SPELLINGS:
        return character
    if character in "’′":
        return "'"
    if character in "\u200b\u2060\u2061\u2062\ufeff":
        return " "
    # Other raised, lowered and circled signs mean something else than their plain forms.
    if unicodedata.decomposition(character).startswith(("<super>", "<sub>", "<circle>")):
        return character
    plain = unicodedata.normalize("NFKC", character)
    return plain if len(plain) == 1 else character
