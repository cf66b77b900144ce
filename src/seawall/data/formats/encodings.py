"""The encoding of a text file."""

from __future__ import annotations

import codecs
import re

from seawall.config import Place
from seawall.data.wording import Guess

SAVE_AGAIN = "Save the table as CSV in UTF-8, or as xlsx."

# Among all the encodings that there are, a guess from a few headings is mostly wrong. A word that
# tables of cases or of people have is much better evidence.
_COMMON_WORDS = {
    "cp949": "일자|날짜|기준|확진|사망|환자|인구|연령|구분|지역|합계|접종|나이|발생|이상",
    "cp932": "日付|年月日|陽性|感染|死亡|患者|人口|年齢|年代|都道府県|合計|接種|歳",
    "cp950": "日期|確診|確定|死亡|病例|人口|年齡|縣市|合計|性別|歲",
    "gb18030": "日期|确诊|死亡|病例|人口|年龄|地区|合计|新增|岁",
    "cp1250": "(?i)počet|případ|prípad|nakažen|\\bvěk|zakaż|śmiert|ludność|fertőz",
    "cp1251": "(?i)дата|случа|випадк|возраст|регион|населени|всего",
}
_USUAL = ["cp1252", "cp949", "cp932"]
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SAMPLE_BYTES = 30_000
_BLOCK_BYTES = 1_000_000


def find_encoding(raw: bytes, stated: str | None, place: Place) -> tuple[str, list[str]]:
    """The encoding, and a note if it is not plain UTF-8."""
    encoding = stated or _unicode_encoding(raw)
    decoder = codecs.getincrementaldecoder(encoding)()
    for start in range(0, len(raw), _BLOCK_BYTES):
        block = raw[start : start + _BLOCK_BYTES]
        try:
            decoder.decode(block, start + _BLOCK_BYTES >= len(raw))
        except UnicodeError:
            if stated or encoding != "utf-8" or raw.startswith(codecs.BOM_UTF8):
                raise place.error(f"The file is not valid {encoding}.", SAVE_AGAIN) from None
            whole_lines = raw[raw.rfind(b"\n", 0, start) + 1 : start] + block
            if start + _BLOCK_BYTES < len(raw):
                whole_lines = whole_lines[: whole_lines.rfind(b"\n")]
            if _is_mostly_utf8(raw[: start + _BLOCK_BYTES]):
                return encoding, ["A few bytes are not UTF-8, and are shown as \ufffd."]
            guess = _code_page(whole_lines, place)
            return guess, [Guess(f"The text is not UTF-8 and was read as {guess}", "encoding")]
    is_plain = stated or encoding == "utf-8"
    return encoding, [] if is_plain else [f"The text is in {encoding[:6].upper()}."]


def _unicode_encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if raw.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero byte that goes with every digit.
    start = raw[:_SAMPLE_BYTES]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _is_mostly_utf8(raw: bytes) -> bool:
    """Text in a code page passes for UTF-8 only here and there, by chance."""
    text = raw.decode(errors="replace")
    faults = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - faults >= 3 * faults


def _code_page(raw: bytes, place: Place) -> str:
    from charset_normalizer import from_bytes

    # Lines of plain digits say nothing about the encoding, and would drown those that do.
    telling = b"\n".join(dict.fromkeys(line for line in raw.splitlines() if not line.isascii()))
    found = {
        encoding: len(set(re.findall(words, _decoded(telling, encoding))))
        for encoding, words in _COMMON_WORDS.items()
    }
    if any(found.values()):
        return max(found, key=found.__getitem__)
    if _is_western(_decoded(telling, "cp1252")):
        return "cp1252"
    high = [byte for byte in telling if byte >= 0x80]
    if sum(byte >= 0xE0 for byte in high) >= 0.8 * len(high) and _decoded(telling, "cp1251"):
        return "cp1251"  # its small letters
    for guess in from_bytes(telling, cp_isolation=_USUAL, threshold=1.0):
        return guess.encoding
    raise place.error(
        "The file is not text in a known encoding.",
        f"{SAVE_AGAIN} Or name its encoding, like 'encoding: cp1251'.",
    )


def _is_western(text: str) -> bool:
    """Accented letters stand alone or in twos, where other scripts leave long runs of signs."""
    runs = re.findall(r"[^\x00-\x7f]+", text)
    return bool(runs) and all(
        re.fullmatch(r"[À-ÿœŠšŽž]{1,2}|[\xa0-\xbf–—’“”„€…]", run) for run in runs
    )


def _decoded(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeError:
        return ""
