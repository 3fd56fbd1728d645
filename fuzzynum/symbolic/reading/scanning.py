"""From characters to tokens. What only shapes the print, such as spaces and sizes, is dropped."""

import re
from collections.abc import Iterator

from lark import Token

from fuzzynum.symbolic.reading.misprints import Misprint
from fuzzynum.symbolic.reading.spellings import GREEK, LOWERED, RAISED, SPELLINGS, plain_character

_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_END = r"(?![A-Za-z])"
_LAYOUT = (
    rf"[^\S\r\n\f]+|\#[^\r\n]*|[$~]|```[a-z]*|\\[][(),;:! ]|\\(?=[\r\n])"
    rf"|\\(?:label|tag|hspace)\*?{_BRACED}"
    rf"|\\(?:q?quad|enspace|hfill|(?:display|text)style|nonumber|notag|limits|rm|it){_END}"
    r"|\\(?:begin|end)\{(?:equation|displaymath|math|align|gather|eqnarray|split)\*?\}"
)
_PATTERNS = {
    "layout": _LAYOUT,
    "line": r"\r\n?|\n",
    "row": r"\\\\(?:\[[-\d.]+ ?(?:pt|ex|em|mm|cm)\])?",
    "begin": rf"\\begin\{{array\}}\s*(?:\[\w\])?{_BRACED}|\\begin\{{\w+\*?\}}",
    "end": r"\\end\{\w+\*?\}",
    "sized": rf"\\(?:left|right|[bB]igg?[lr]?){_END}\s*(?:[.|]|\\vert{_END})?",
    "reals": r"\\mathbb\s*(?:\{R\}|R)",
    "prose": rf"\\(?:text(?:rm|it|normal|bf)?|mbox|hbox)\s*{_BRACED}",
    "upright": r"\\(?:mathrm|mathit|operatorname)\s*\{[\s~]*(?:\\[ ,;])?\w+(?:\\[ ,;])?[\s~]*\}",
    "accented": r"\\(?:bar|hat|tilde|widetilde|overline|underline)"
    r"(?:\s*\{\s*\\?[A-Za-z]+\s*\}|\s+[A-Za-z]|\s*\\[A-Za-z]+)",
    "digits": r"\\[dt]?frac\s*\d\s*\d?",
    "number": r"(?:\d+\.\d+|\d+|\.\d+)(?:[eE][-+−]?\d+)?",
    "raised": f"[{''.join(RAISED)}]+",
    "phrase": r"(?:not\s+in|for\s+all|o\.w\.|o/w|log10|log2|\\not\\in)(?![A-Za-z\d])|\\not=",
    "word": rf"\\?[A-Za-z]+|[{''.join(GREEK)}]",
    "sign": r"\*\*|[<>=!:]=|=<|<>|&&|\\?(?s:.)",
}
_NEXT = re.compile("|".join(f"(?P<{name}>{form})" for name, form in _PATTERNS.items()), re.ASCII)
_COMMENT = re.compile(r"%[^\r\n]*")
_PRIME = r"'|\^\\prime|\^\{(?:\\prime|')\}"
_SUBSCRIPT = rf"_(?:{_BRACED}|[0-9]+|\\[A-Za-z]+)|[{''.join(LOWERED)}]+"
# Z^U, Z^* and a^{(1)} are names, not powers.
_LABEL = r"\^(?:[LUR*](?![A-Za-z])|\{(?:[LUR*+-]|\(\d\)|\\?(?:min|max|ast))\})"
_UPPER = rf"(?P<prime>{_PRIME})|(?P<label>{_LABEL})"
_MARKS = {
    True: re.compile(rf"{_UPPER}|{_SUBSCRIPT}|_[^\W_]"),
    False: re.compile(rf"{_UPPER}|{_SUBSCRIPT}|_[^\W_]+|[0-9]+"),
}
_ESCAPES = {"\a": "a", "\b": "b", "\f": "f"}


def scan(text: str) -> list[Token]:
    """The tokens. What cannot be read is an UNKNOWN one, since a heading may hold anything."""
    text = "".join(map(plain_character, text))
    is_latex = bool(re.search(r"[\\$]|[_^]\{", re.sub(r"#.*", "", text)))
    return list(_Scanner(text, is_latex).tokens(0, len(text)))


def token(kind: str, value: str, start: int | None, end: int | None = None) -> Token:
    return Token(kind, value, start_pos=start, end_pos=end)


class _Scanner:
    def __init__(self, text: str, is_latex: bool) -> None:
        self.text, self.is_latex, self.at = text, is_latex, 0

    def tokens(self, start: int, stop: int, *, is_prose: bool = False) -> Iterator[Token]:
        self.at = start
        while match := _NEXT.match(self.text, self.at, stop):
            start, self.at = match.span()
            if match[0] == "%" and (self.is_latex or self.text[start - 1 : start] in "\r\n"):
                self.at = (_COMMENT.match(self.text, start, stop) or match).end()
            elif match.lastgroup == "prose":
                yield from self.tokens(self.text.index("{", start) + 1, self.at - 1, is_prose=True)
                self.at = match.end()
            else:
                for kind, value in self._read(match.lastgroup or "", match[0], is_prose):
                    yield token(kind, value, start, self.at)

    def _read(self, group: str, text: str, is_prose: bool) -> list[tuple[str, str]]:
        match group:
            case "layout":
                return []
            case "sign" if text == "&&" and self.is_latex:
                return [SPELLINGS["&"]]
            case "word":
                return [self._word(text, is_prose)]
            case "upright" | "accented":
                return [self._styled(text)]
            case "number":
                return self._number(text)
            case "sized":
                return _sized(text)
            case "raised":
                digits = re.findall(r"\d+|.", "".join(map(RAISED.__getitem__, text)))
                exponent = [SPELLINGS.get(each, ("NUMBER", each)) for each in digits]
                return [SPELLINGS["^"], SPELLINGS["{"], *exponent, SPELLINGS["}"]]
            case "digits":
                return [
                    SPELLINGS[r"\frac"],
                    *(("NUMBER", each) for each in re.findall(r"\d", text)),
                ]
            case "begin" | "end":
                return [(f"_{group.upper()}", re.findall(r"\{(\w+)", text)[0])]
        fixed = {"line": ("LINE", "\n"), "row": SPELLINGS["\\\\"], "reals": SPELLINGS["ℝ"]}
        phrases = {"not in": SPELLINGS["∉"], "for all": SPELLINGS["for"]}
        known = fixed.get(group) or phrases.get(" ".join(text.split())) or SPELLINGS.get(text)
        return [known or ("UNKNOWN", _why_unknown(text))]

    def _number(self, text: str) -> list[tuple[str, str]]:
        start = self.at - len(text)
        if self.is_latex and len(text) > 1 and self.text[start - 1 : start] == "^":
            reason = f"this is ambiguous, since LaTeX raises one digit only; write ^{{{text}}}"
            return [("UNKNOWN", reason)]
        if re.fullmatch(r"[2-9]e[-+−]\d", text) and (self.is_latex or "e^" in self.text):
            reason = f"this is ambiguous; write {text[0]}*{text[1:]} or {text[0]}*10^({text[2:]})"
            return [("UNKNOWN", reason)]
        return [("NUMBER", text.replace("−", "-"))]

    def _word(self, text: str, is_prose: bool) -> tuple[str, str]:
        keyword = SPELLINGS.get(text) or SPELLINGS.get(text.lower() if len(text) > 2 else "")
        keyword = keyword or {"If": SPELLINGS["if"], "OR": SPELLINGS["or"]}.get(text)
        if keyword:
            return self._keyword(*keyword)
        letter = GREEK.get(text, text.removeprefix("\\var").removeprefix("\\"))
        if letter in GREEK.values() or text == r"\ell" or len(text) == 1:
            return "NAME", self._marked(letter)
        if text.startswith("\\") or is_prose:
            return "UNKNOWN", f"{text} is not understood here"
        if self.is_latex:
            self.at -= len(text) - 1
            return "NAME", text[0]
        return "WORD", self._marked(text)

    def _keyword(self, kind: str, value: str) -> tuple[str, str]:
        if value == "log" and self.text.startswith("_", self.at):
            self.at += 1
            return "INDEXED", value
        is_indexed = (
            value == "sqrt" and self.is_latex and self.text.startswith("\\sqrt[", self.at - 5)
        )
        return "INDEXED" if is_indexed else kind, value

    def _styled(self, text: str) -> tuple[str, str]:
        style, word = re.findall(r"\w+", text)
        if style not in ("mathrm", "mathit", "operatorname"):
            accent = style.removeprefix("wide").replace("overline", "bar")
            return "NAME", self._marked(word + accent)
        if style == "mathit" and word not in ("if", "for", "or", "and", "otherwise"):
            return "PARAMETER", self._marked(word)
        if word in SPELLINGS:
            return self._keyword(*SPELLINGS[word])
        if style == "operatorname":
            return "UNKNOWN", f"there is no function {word}"
        return "NAME" if len(word) == 1 else "WORD", self._marked(word)

    def _marked(self, stem: str) -> str:
        """The name with its subscripts and primes: a1, a₁ and a_{1} are all a_1."""
        above = ""
        while mark := _MARKS[self.is_latex].match(self.text, self.at):
            if mark["label"] and stem == "e":
                break
            self.at = mark.end()
            text = re.sub(r"\\(?:text|math)[a-z]*|[\\{}\s_]", "", mark[0])
            if mark["prime"] or mark["label"]:
                above += "'" if mark["prime"] else text
            else:
                stem += "_" + "".join(LOWERED.get(each) or GREEK.get(each, each) for each in text)
        if not stem.isprintable():
            raise Misprint(self.at - 1, "this subscript holds a control character")
        return stem + above


def _sized(text: str) -> list[tuple[str, str]]:
    r"""\left and \right matter only where they tell which way a bar faces."""
    if text.endswith("."):
        return [("BLANK", ".")]
    if not text.endswith(("|", "vert")):
        return []
    side = re.findall(r"[a-zA-Z]+", text)[0]
    opens, closes = side.endswith(("left", "l")), side.endswith(("right", "r"))
    return [("OPEN" if opens else "CLOSE" if closes else "BAR", "|")]


def _why_unknown(text: str) -> str:
    if text in _ESCAPES:
        return f'Python has made a control character of \\{_ESCAPES[text]}; write r"..."'
    return f"{text!r} is not understood here"
