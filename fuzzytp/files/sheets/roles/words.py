"""The headings that have a meaning, in the languages that spreadsheets most often come in."""

import functools
import re
import unicodedata

from fuzzytp.files.sheets.sheet import Cell

_UNIT = re.compile(r"(?<=\w)\s*[(\[].*[)\]]")


@functools.lru_cache(maxsize=4096)
def key(text: str) -> str:
    """Lower case, without accents, a unit in brackets, or punctuation between words."""
    decomposed = unicodedata.normalize("NFKD", _UNIT.sub("", text[:100]).casefold())
    letters = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    return " ".join(letters.replace("_", " ").replace("-", " ").split()).rstrip(":.")


def words_of(text: str) -> list[str]:
    """The words of ``UnitCost2024`` or ``cost/tonne``, as keys."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)|(?<=[A-Za-z]{3})(?=\d)", " ", text[:100])
    return re.findall(r"[^\W_]+", key(spaced))


class Words:
    """Headings that mean the same, parted by commas."""

    def __init__(self, listed: str) -> None:
        self._keys = frozenset(map(key, listed.split(",")))
        # Chinese and Japanese put no spaces between words.
        self._unspaced = [each for each in self._keys if re.match("[\u3040-\u9fff]{2}", each)]

    def __contains__(self, cell: Cell) -> bool:
        return isinstance(cell, str) and key(cell) in self._keys

    def occur_in(self, cell: Cell) -> bool:
        """Whether one of them is a word of a longer heading, such as ``Weekly demand``."""
        if not isinstance(cell, str):
            return False
        return not self._keys.isdisjoint([key(cell), *words_of(cell)]) or any(
            each in cell for each in self._unspaced
        )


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
SOURCE = Words(
    "plant, plants, factory, factories, supplier, suppliers, pabrik, werk, usine, planta"
)
DESTINATION = Words("market, markets, customer, customers, store, stores, kunde, client, cliente")
VIA = Words("via, by, conveyance, conveyances, mode, vehicle, vehicles, kendaraan, moda")
CAPACITY = Words(
    "capacity, capacities, kapasitas, kapazität, kapazitäten, capacité, capacidad, capacidade, "
    "capacità, capaciteit, kapasite, przepustowość, вместимость, пропускная, 容量, 运力, 용량"
)
LIMIT = Words("limit, limits, cap, ub, batas, grenze, obergrenze, limite, лимит, 上限")
QUANTITY = Words("quantity, amount, shipment, shipped, flow, limit")
# With a word such as "minimum", these speak of what a route carries.
LOAD = Words(
    "route, lane, arc, bound, bounds, load, loads, volume, qty, units, tonnes, tons, t, kg, per, "
    "pallets, trucks, allowed, required, day, week, month, to, ship, of, de, menge, cantidad, "
    "quantité, quantidade, jumlah"
)
LOW = Words(
    "low, lower, lowest, lo, lb, min, minimum, minimums, least, left, optimistic, best, rendah, "
    "bawah, minimal, niedrig, unten, untere, untergrenze, mindestmenge, optimistisch, bas, basse, "
    "inférieur, optimiste, bajo, baja, baixo, basso, mínimo, mínima, inferior, optimista, "
    "otimista, laag, alt, мин, минимум, нижняя, 下限, 最小, 低"
)
MIDDLE = Words(
    "likely, likeliest, most, mid, middle, medium, med, mode, modal, ml, peak, core, center, "
    "centre, mean, avg, average, expected, typical, normal, nominal, base, realistic, moderate, "
    "probable, possible, plausible, sedang, tengah, mittel, mitte, wahrscheinlich, moyen, moyenne, "
    "medio, media, moda, provável, probabile, midden, orta, среднее, средняя, 最可能, 中"
)
HIGH = Words(
    "high, upper, highest, hi, up, ub, max, maximum, greatest, right, pessimistic, worst, tinggi, "
    "atas, maksimum, maximal, hoch, oben, obere, obergrenze, höchstmenge, pessimistisch, haut, "
    "haute, supérieur, pessimiste, alto, alta, máximo, máxima, massimo, superior, pesimista, "
    "pessimista, hoog, üst, макс, максимум, верхняя, 上限, 最大, 高"
)
BEST = Words("optimistic, best, optimistisch, optimiste, optimista, otimista")
_COSTS = (
    "cost, costs, price, prices, rate, rates, freight, tariff, fare, biaya, ongkos, harga, tarif, "
    "kosten, transportkosten, stückkosten, preis, coût, coûts, prix, costo, costos, coste, costes, "
    "precio, custo, custos, costi, koszt, koszty, maliyet, стоимость, затраты, тариф, цена, "
    "成本, 运费, 运价, 费用, 費用, コスト, 비용"
)
COST = Words(_COSTS)
MEASURE = Words(
    f"{_COSTS}, time, times, duration, hours, days, minutes, waktu, zeit, dauer, temps, durée, "
    "tiempo, tempo, tijd, czas, süre, время, 时间, 時間, 시간, profit, profits, revenue, margin, "
    "laba, keuntungan, gewinn, beneficio, lucro, прибыль, 利润, co2, co2e, carbon, emission, "
    "emissions, emisi, risk, damage, deterioration"
)
DISTANCE = Words(
    "distance, distances, km, miles, mileage, length, jarak, entfernung, distanz, distancia, "
    "distanza, afstand, odległość, mesafe, расстояние, 距离, 距離, 거리"
)
SOLUTION = Words(
    "solution, solutions, shipments, shipment, shipped, flow, flows, allocation, allocations, "
    "assignment, decision, decisions, result, results, answer, sensitivity, qty, quantities, "
    "solusi, alokasi, hasil, lösung, ergebnis, menge, résultat, quantité, solución, resultado, "
    "envíos, cantidad, solução, soluzione, oplossing, rozwiązanie, çözüm, решение, 运量, 方案, 结果"
)
# These name a solution too, but only as a sheet. A file may well be called plan.csv.
PLAN = Words("plan, optimal plan, shipping plan, transport plan, optimal, optimum, output, x")
# As a pair beside a cost, these are limits, where "low" and "high" are its corners.
BOUND = Words("min, minimum, lower, lb")
_FIXED = Words(
    "fixed, fix, setup, tetap, fixe, fixes, fijo, fijos, fixo, fisso, vaste, stały, sabit, "
    "фиксированные, постоянные, 固定, 고정"
)
_FIXED_CHARGE = Words(
    "fixed, setup, set up cost, fixedcost, fixcost, fixkosten, 固定成本, 固定費, 고정비"
)
_OPENING = Words("opening, open, ouverture, apertura, abertura, pembukaan")
_CHARGE = Words("charge, charges, fee, fees, toll, frais, cargo")
THROUGHPUT = Words("throughput, durchsatz")
HUBS = Words("hub, hubs, transshipment, transhipment")
NAME = Words("name, label, node, place")
VALUE = Words("value, values")
NOTES = Words("note, notes, comment, comments, remark, remarks, description, readme, keterangan")
ROW_NUMBER = Words("id, no, nr, #, index, route id, lane id")
IDENTIFIER = Words(
    "id, no, nr, num, number, nummer, numéro, nomor, code, kode, ref, 序号, 编号, 番号"
)
WHEN_OR_WHERE = Words(
    "year, month, week, day, date, updated, period, quarter, version, zip, postcode, phone, lat, "
    "lon, lng, latitude, longitude, tahun, bulan, tanggal, jahr, monat, datum, année, mois, año, "
    "mes, fecha, anno, jaar, rok, yıl, год, дата, 年, 年份, 年度, 日期"
)
ROUTE = Words(
    "route, lane, arc, edge, link, row, line, item, rute, ruta, rota, strecke, маршрут, №"
)
UNIT = Words("unit, units, satuan, einheit, unité, unidad")
SETTINGS = Words("settings")
_LONE = Words("time, profit, distance, revenue")
YES = Words("yes, true, 1")
NO = Words("no, false, 0")

_NEW_SHEET = re.compile(
    r"(sheet|tabelle|feuil|feuille|hoja|foglio|blad|plan|planilha|folha|lembar|arkusz|list|ark|"
    r"taul|munka|sayfa|лист|аркуш|φυλλο|工作表|シート) ?\d*"
)


def is_quantity(heading: Cell) -> bool:
    return heading in SUPPLY or heading in DEMAND


def speaks_of_quantity(heading: Cell) -> bool:
    return SUPPLY.occur_in(heading) or DEMAND.occur_in(heading)


def speaks_of_supply(heading: Cell) -> bool:
    """A capacity does not count, as destinations and conveyances have one too."""
    return SUPPLY.occur_in(heading) and not (CAPACITY.occur_in(heading) or DEMAND.occur_in(heading))


def speaks_of_demand(heading: Cell) -> bool:
    return DEMAND.occur_in(heading) and not SUPPLY.occur_in(heading)


def is_fixed_charge(heading: str) -> bool:
    return heading in _FIXED_CHARGE or (_FIXED.occur_in(heading) and _speaks_of_charge(heading))


def is_opening_charge(heading: str) -> bool:
    return _OPENING.occur_in(heading) and _speaks_of_charge(heading)


def _speaks_of_charge(heading: str) -> bool:
    return MEASURE.occur_in(heading) or _CHARGE.occur_in(heading)


def without_unit(title: str) -> str:
    """``cost`` for ``Unit cost ($)``, as a report gives totals."""
    return re.sub(r"(?i)^unit (?=\w)", "", _UNIT.sub("", title))


def is_set_aside(name: Cell) -> bool:
    """Whether the name of a sheet, or a heading in a list, asks that it be left out."""
    return name in NOTES or (isinstance(name, str) and name.startswith("#"))


def is_new_sheet(name: str) -> bool:
    return _NEW_SHEET.fullmatch(key(name)) is not None


def lone_objective(stem: str) -> str:
    """The objective of a lone file, which as a rule is named for its problem instead."""
    return stem.lower() if stem in _LONE else "cost"
