"""The headings that have a meaning, in the languages that spreadsheets most often come in."""

import re
import unicodedata

from fuzzytp.files.sheets.sheet import Cell

_UNIT = re.compile(r"(?<=\w)\s*[(\[].*[)\]]")


def key(text: str) -> str:
    """Lower case, without accents, a unit in brackets, or punctuation between words."""
    decomposed = unicodedata.normalize("NFKD", _UNIT.sub("", text[:100]).casefold())
    letters = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    return " ".join(letters.replace("_", " ").replace("-", " ").split()).rstrip(":.")


class Words:
    """Headings that mean the same, parted by commas."""

    def __init__(self, listed: str) -> None:
        self._keys = frozenset(map(key, listed.split(",")))

    def __contains__(self, cell: Cell) -> bool:
        return isinstance(cell, str) and key(cell) in self._keys

    def occur_in(self, cell: Cell) -> bool:
        """Whether one of them is a word of a longer heading, such as ``Weekly demand``."""
        return isinstance(cell, str) and not self._keys.isdisjoint(key(cell).split())


SUPPLY = Words(
    "supply, supplies, total supply, availability, available, capacity, stock, persediaan, "
    "pasokan, penawaran, suplai, kapasitas, angebot, vorrat, kapazität, offre, capacité, "
    "disponibilité, oferta, capacidad, capacidade, offerta, disponibilità, aanbod, podaż, arz, "
    "запасы, запас, предложение, 供应量, 供给量, 产量, 供給, 供給量, 공급, 공급량"
)
DEMAND = Words(
    "demand, demands, total demand, requirement, requirements, required, needed, permintaan, "
    "kebutuhan, bedarf, nachfrage, demande, besoin, besoins, demanda, procura, domanda, vraag, "
    "popyt, talep, спрос, потребности, потребность, "
    "需求量, 需求, 销量, 需要, 需要量, 수요, 수요량"
)
TOTAL = Words(
    "total, totals, grand total, sum, jumlah, summe, gesamt, somme, totale, totaal, suma, razem, "
    "toplam, итого, всего, 合计, 总计, 合計, 합계"
)
FROM = Words(
    "from, source, sources, origin, origins, dari, asal, sumber, von, quelle, de, origine, desde, "
    "origen, origem, da, van, откуда"
)
TO = Words(
    "to, destination, destinations, ke, tujuan, nach, ziel, vers, à, hasta, destino, para, "
    "destinazione, naar, куда"
)
VIA = Words("via, by, conveyance, conveyances, mode, vehicle, vehicles, kendaraan, moda")
CAPACITY = Words("capacity, capacities, kapasitas, kapazität, capacité, capacidad, capacidade")
QUANTITY = Words("quantity, amount, shipment, shipped, flow, limit")
LOW = Words("low, lower, lowest, min, minimum, optimistic")
HIGH = Words("high, upper, highest, max, maximum, pessimistic")
VALUE = Words("value, values")
NOTES = Words("note, notes, comment, comments, remark, remarks, description, readme, keterangan")
ROW_NUMBER = Words("id, no, nr, #, index, route id, lane id")
UNIT = Words("unit, units, satuan, einheit, unité, unidad")
SETTINGS = Words("settings")
_MEASURE = Words("time, profit, distance, revenue")
YES = Words("yes, true, 1")
NO = Words("no, false, 0")

_NEW_SHEET = re.compile(
    r"(sheet|tabelle|feuil|feuille|hoja|foglio|blad|plan|planilha|folha|lembar|arkusz|list|ark|"
    r"taul|munka|sayfa|лист|аркуш|φυλλο|工作表|シート) ?\d*"
)


def is_quantity(heading: Cell) -> bool:
    return heading in SUPPLY or heading in DEMAND


def speaks_of_supply(heading: Cell) -> bool:
    """A capacity does not count, as destinations and conveyances have one too."""
    return SUPPLY.occur_in(heading) and not (CAPACITY.occur_in(heading) or DEMAND.occur_in(heading))


def speaks_of_demand(heading: Cell) -> bool:
    return DEMAND.occur_in(heading) and not SUPPLY.occur_in(heading)


def is_set_aside(name: Cell) -> bool:
    """Whether the name of a sheet, or a heading in a list, asks that it be left out."""
    return name in NOTES or (isinstance(name, str) and name.startswith("#"))


def is_new_sheet(name: str) -> bool:
    return _NEW_SHEET.fullmatch(key(name)) is not None


def lone_objective(stem: str) -> str:
    """The objective of a lone file, which as a rule is named for its problem instead."""
    return stem.lower() if stem in _MEASURE else "cost"
