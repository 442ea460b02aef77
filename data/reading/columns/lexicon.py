"""The words of headers and sheet names, each reduced to a term that stands for its meaning."""

import re
from functools import lru_cache

from data.model.units import UNIT_OF_WORD
from data.reading.parsing.words import squash, words

UNKNOWN = "?"  # the term of a word that is not listed

# English words and abbreviations come first, then those of other languages. Accents and case do not count.
_WORDS = {
    "asset": "asset assets equipment equip eq eqp eqpt eqmt eqpmt equnr "
    "vehicle vehicles veh bus coach truck tractor trailer van "
    "tail reg rego registration registry aircraft acft ac turbine wtg wt wec machine mach locomotive loco train "
    "bike bicycle scooter streetcar railcar wagon workstation "
    "trainset tram car vessel ship server node host hostname device apparatus rig fahrzeug kfz anlage maschine "
    "gerät kennzeichen équipement véhicule engin matériel immatriculation equipo vehículo activo máquina "
    "matrícula placa equipamento veículo ativo viatura veicolo macchina mezzo targa impianto voertuig kenteken "
    "pojazd maszyna urządzenie fordon maskin araç makine ekipman борт оборудование автомобиль машина госномер "
    "设备 车辆 車両 設備 号機 설비 차량",
    "unit": "unit unidad unidade unité einheit",
    "machinery": "engine pump compressor motor pipe main watermain segment elevator escalator lift transformer "
    "generator inverter robot crane excavator loader forklift press boiler chiller well disk drive plant tag "
    "plate vin floc tplnr object item",
    "fleet": "fleet flotte flota frota frotas",
    "component": "component components comp subsystem subassembly assembly assy module lru bauteil baugruppe "
    "komponente composant organe componente onderdeel podzespół parça компонент агрегат узел 部件 部位 부품",
    "material": "material materials mat matl",
    "part": "part parts spares teil teile ersatzteil pièce pièces pieza repuesto "
    "repuestos peça peças ricambi część деталь запчасти 部品 零件",
    "system": "system sys vmrs ata jasc chapter système sistema systeem система 系统",
    "number": "id no nbr num nr number numb n ref key identifier ident unique nummer numéro número номер "
    "编号 番号 번호",
    "code": "code cd código codice kod код 代码 コード",
    "name": "name nm nom nombre nome naam nazwa название наименование 名称 名",
    "text": "description desc descr text txt bezeichnung beschreibung kurztext libellé descripción descrição "
    "descrizione omschrijving opis описание 描述 内容",
    "remark": "notes note remarks remark comments comment complaint narrative details summary discrepancy message "
    "symptom bemerkung commentaire observaciones observações примечание",
    "type": "type typ category cat class group family mode kind art gruppe tipo catégorie categoría тип вид 类型",
    "model": "model product make manufacturer mfr mfg brand series size diameter modell hersteller "
    "modèle marque modelo marca",
    "place": "location loc depot site dept department division garage yard area region district station street "
    "address route line city shop standort ort lieu ubicación local",
    "person": "by operator driver owner technician mechanic employee user customer crew person operador técnico",
    "state": "status state condition priority severity flag indicator cause reason action result estado statut",
    "date": "date dt dte dat datetime timestamp ts day when datum termin zeitpunkt "
    "fecha data dia jour tarih tarihi дата "
    "日期 日付 日時 日 일자",
    "calendar": "year yr month week jahr monat année mois año mes",
    "time": "time tm utc gmt zeit uhrzeit heure hora ora tijd tiempo tempo temps czas время 时间 時間",
    "fault": "failure failures failed fail fault faults faulty breakdown breakdowns malfunction malfunct malf "
    "defect defects defective problem prob alarm error trouble damage ausfall störung störungs fehler schaden panne "
    "défaillance défaut avería falla fallo falha avaria guasto storing awaria awarii fel arıza отказ отказа "
    "неисправность поломки 故障 고장",
    "incident": "incident incidents event occurrence occurred occur "
    "difficulty break breaks leak burst trip removal ereignis incidencia ocorrência evento 发生 発生 발생",
    "reported": "reported report rpt notif notification raised logged detected discovered found request requested "
    "demande solicitud solicitação richiesta "
    "call received meldung meldungs gemeldet signalement déclaration aviso reporte segnalazione melding zgłoszenia",
    "created": "created create creation opened open entered erstellt angelegt erfassung erfassungs "
    "ouverture création apertura abertura",
    "start": "start started begin began from onset beginn anfang von début inicio inizio начало начала 开始 開始",
    "end": "end ended finish finished fixed restored restoration return returned reset cleared until ende bis fin "
    "fim fine einde окончание окончания 结束 終了 復旧",
    "closed": "closed close closure completed complete completion compl resolved done abgeschlossen clôture cierre "
    "réalisation encerramento fechamento chiusura",
    "planned": "planned plan scheduled sched schedule target targ due basic bas bsc required next estimated est "
    "estimate promised budget expected design useful remaining rated limit interval "
    "eckstart geplant prévue prevista programada",
    "changed": "changed change updated update modified last exported printed submitted submission approved posted "
    "extract warranty expiry expiration previous prev birth manufactured built",
    "actual": "actual act real ist",
    "installed": "installed install installation inst insert inserted fitted fit einbau "
    "montage instalación instalação установки",
    "removed": "removed remove rem replaced ausbau dépose снятия",
    "acquired": "inservice purchase purchased bought acquired acquisition acq commissioned commissioning commission "
    "delivered delivery inbetriebnahme anschaffung kauf erstzulassung achat compra alta aquisição acquisto",
    "retired": "outofservice retired retirement sold sale disposed disposal scrapped decommissioned decommission "
    "withdrawn verkauf stilllegung vente venta baja",
    "order": "workorder order wo ro job ticket case aufnr auftrag auftrags "
    "ordre bt ot os orden ordem ordine заказ 工单",
    "work": "work repair repairs maintenance maint service serv svc task reparatur wartung intervention réparation "
    "reparación mantenimiento manutenção intervento ремонта 维修",
    "meter": "meter odometer odo reading hobbs smu smr hourmeter kilometerstand zählerstand betriebsstunden stand "
    "compteur kilométrage kilometraje odómetro horómetro horímetro quilometragem chilometri przebieg пробег 里程",
    "running": "operating operation running run flight cumulative cum current ltd usage age distance",
    "life": "life lifetime survival ttf tbf futime lebensdauer vida",
    "downtime": "downtime down outage outages stoppage stop stops "
    "offline unavailable ausfallzeit ausfalldauer stillstand "
    "stillstands arrêt immobilisation parada paro fermo stilstand przestój простой простоя 停机 停止",
    "duration": "duration dur length elapsed dauer durée duración duração durata duur",
    "cost": "cost costs amount amt charge charges spend expense usd eur gbp kosten betrag coût montant costo coste "
    "importe custo valor koszt kostnad maliyet стоимость затраты 费用 費用",
    "total": "total tot sum grand overall gesamt summe totale итого",
    "labour": "labor labour lab lohn arbeit",
    "outside": "sublet outside commercial comml vendor contractor external misc other tax tool tools fremd",
    "price": "price rate each per preis prix precio",
    "quantity": "quantity qty count menge anzahl cantidad",
    "position": "position pos slot side",
    "serial": "serial sn seriennummer serie",
    "ledger": "stores store stock inventory ledger txn transaction transactions movement movements receipts "
    "invoices purchases fuel payroll timesheet lager",
    "": "of the at on in to for and is was de del du des la le di da do der am um van ye",
}
_TERM_OF_WORD = dict.fromkeys(UNIT_OF_WORD, "measure") | {
    squash(word): term for term, listed in _WORDS.items() for word in listed.split()
}
# Words that mean something else together than apart, and SAP's field names.
_PHRASES = {
    r"\b(?:return(?:ed)? to|back in) service\b|\b(?:time|date) (?:off|out|up)\b|\bup (?:date|time)\b": "end",
    r"\b(?:time|date) in\b(?! \w)|\btime on\b(?! \w)": "start",
    r"\bout (?:of )?service\b": "outofservice",
    r"\bin service\b|\bmise en service\b|\bpuesta en (?:servicio|marcha)\b": "inservice",
    r"\b(?:work|repair|service) orders?\b": "workorder",
    r"\bfunc(?:tional|t)? loc(?:ation)?\b|\btechn(?:ischer)? platz\b": "floc",
    r"\b(?:to|till|until|before|between) failures?\b": "life",
    r"\bausvn\b": "malfunction start",
    r"\bausbs\b": "malfunction end",
    r"\bqmdat\b": "notification date",
    r"\bqmnum\b": "notification no",
    r"\berdat\b": "created date",
    r"\brolling stock\b|\bm c\b|\bwork station\b": "asset",
    r"\bdown time\b": "downtime",
    r"\bmano de obra\b|\bmao de obra\b|\bmain d ?(?:oe|œ)uvre\b": "labour",
    r"\bcreated by\b|\breported by\b": "person",
}
_SHORT_PIECES = {"id", "no", "nr", "dt", "cd", "wo", "eq", "km", "by"}  # other two-letter words match by chance
_LONGEST_COMPOUND = 40


@lru_cache(maxsize=4096)
def terms(header: str) -> frozenset[str]:
    """Return the terms of a header: `EQ_EQUIP_NO`, `assetnum` and `Fahrzeug-Nr.` all give asset and number."""
    text = " ".join(re.findall(r"\d+|[^\d ]+", " ".join(words(header.replace("#", " no ")))))
    for phrase, word in _PHRASES.items():
        text = re.sub(phrase, word, text)
    found = [term for word in text.split() if not word.isdigit() for term in _split(word) or (UNKNOWN,)]
    return frozenset(found) - {""}


@lru_cache(maxsize=4096)
def _split(word: str) -> tuple[str, ...]:
    """Return the terms of a word that is listed or made of listed words, and else nothing."""
    if word in _TERM_OF_WORD:
        return (_TERM_OF_WORD[word],)
    for cut in range(len(word) - 1, 0, -1) if len(word) <= _LONGEST_COMPOUND else ():
        head, rest = word[:cut], word[cut:]
        if _is_piece(head) and (_is_piece(rest) or rest not in _TERM_OF_WORD) and (tail := _split(rest)):
            return (_TERM_OF_WORD[head], *tail)
    return ()


def _is_piece(word: str) -> bool:
    is_ideographic = word >= "\u1100"
    return word in _TERM_OF_WORD and (len(word) > 2 or word in _SHORT_PIECES or is_ideographic)
