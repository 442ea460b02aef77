"""Exports in the layouts of real systems. The counts are those of the rules by which their rows were invented."""

import pytest

from data.model.notes import InputError
from data.reading import Answers, SourceFile, read
from tests.data.reading.logs import CASES, answered, log_of, note

# The files, their failures, asset and date, the number of questions, and the answers that differ from the suggested.
EXPORTS = [
    ("school_bus_delays", 28, "Bus_No", "Occurred_On", 1, {}),
    ("drive_days", 3, "serial_number", "date", 0, {}),
    ("Status_Turbine_?", 39, "(file)", "Timestamp start", 2, {}),
    ("lift_outages", 23, "equipment", "outagedate", 1, {}),
    ("escalator_incidents", 30, "UnitName", "DateOutOfServ", 1, {}),
    ("maximo_work_orders", 32, "assetnum", "reportdate", 1, {}),
    ("service_entries", 44, "vehicle_name", "completed_at", 1, {}),
    ("shop_reason_codes", 50, "Unit Number", "Created Date", 1, {"event 08": "service"}),
    ("machine_readings", 34, "Machine_ID", "Date", 1, {}),
    ("sewing_downtime", 39, "M/C_ID", "Date", 1, {}),
    ("downtime_entries", 21, "workstation", "from_time", 1, {}),
    ("plant_downtime", 20, "machine_id", "started_at", 1, {}),
    ("subway_delay_codes", 43, "Vehicle", "Date", 1, {f"event {c}": "skip" for c in ("musan", "muis", "tusc", "sudp")}),
    ("tool_wear", 4, "", None, 1, {}),
    ("bike_repairs", 40, "Bike ID", "Maintenance Date", 0, {}),
    ("press_alarms", 31, "(one)", "startTimestamp", 2, {"event product alarm": "skip"}),
    ("tram_orders", 50, "TechnischerPlatz", "Störungsbeginn", 0, {}),
    ("sap_meldungen", 19, "Equipment", "Meldungsdatum", 1, {}),
    ("sap_orders", 25, "Equipment", "Created on", 0, {}),
    ("sap_auftraege", 7, "Equipment", "Erfassungsdatum", 1, {"event zm02": "service", "event zm03": "service"}),
    ("difficulty_reports", 40, "RegistryNNumber", "DifficultyDate", 0, {}),
    ("city_garage_jobs", 19, "EQ_EQUIP_NO", "DATETIME_OPEN", 1, {}),
    ("cluster_interrupts", 40, "nodenum", "Prob Started", 0, {}),
    ("water_main_breaks", 36, "ASSETID", "INCIDENT_DATE", 1, {"event service": "failure"}),
    ("machine_part_failures", 40, "machineID", "datetime", 0, {}),
    ("mine_time_usage", 18, "Eqmt", "StartTime", 1, {}),
    ("technical_log", 21, "A/C Reg", "Report Date", 1, {}),
    ("warranty_claims", 23, "VIN", "Repair Date", 1, {}),
    ("ordenes_de_trabajo", 16, "Código Equipo", "Fecha Solicitud", 1, {}),
    ("ordens_de_servico", 14, "Frota", "Data Abertura", 1, {}),
    ("bons_de_travaux", 10, "Code équipement", "Date demande", 1, {}),
    ("generator_events", 24, "Unit", "Start of Event", 1, {f"event {c}": "skip" for c in ("rs", "po", "mo")}),
]


def export(name):
    return SourceFile.from_path(CASES / "exports" / f"{name}.csv")


@pytest.mark.parametrize(("name", "failures", "asset", "date", "asked", "own"), EXPORTS, ids=[e[0] for e in EXPORTS])
def test_an_export_gives_its_failures(name, failures, asset, date, asked, own):
    files = [SourceFile.from_path(path) for path in sorted(CASES.glob(f"exports/{name}.csv"))]
    readings = read(files)
    assert len(readings[0].questions) == asked
    if asked:
        suggested = {topic: answer for r in readings for q in r.questions for topic, answer in q.suggested.items()}
        readings = read(files, Answers({"": suggested | own}))
    assert not any(found.questions for found in readings)
    assert sum(found.rows.failures for found in readings) == failures
    assert (readings[0].understood["column asset"], readings[0].understood.get("column date")) == (asset, date)


def test_sap_notifications_follow_the_breakdown_indicator_unless_their_type_is_named():
    file = export("sap_notifications")
    assert answered(file).rows.failures == file.content.count(b",X,")
    by_type = {"column event": "Notifictn type", "event *": "service"}
    assert answered(file, by_type).rows.failures == file.content.count(b",M2,")


def test_a_column_for_each_system_is_offered_as_the_component():
    remedy = note(answered(export("cluster_interrupts")), "no_component").remedy
    components = answered(export("cluster_interrupts"), {remedy.topic: remedy.value}).table.rows["component"]
    assert set(components) == {"Power Outage", "Memory Dimm", "CPU", "Disk Drive", "Undetermined", "Kernel software"}


def test_an_absent_event_code_is_a_note_unless_all_are_absent():
    log = log_of({"Work type": ["CM", "PM", "CM"]})
    found = answered(log, {"event PM": "scheduled", "event ZZ": "skip"})
    assert found.rows.failures == 2
    assert '"ZZ"' in note(found, "absent_codes").message
    with pytest.raises(InputError, match='No row has the event code "ZZ"'):
        answered(log, {"event ZZ": "failure", "event *": "skip"})


@pytest.mark.parametrize(
    ("values", "rows"), [("Acme, Inc.", [2]), ('"Acme, Inc.",Bolt', [2, 4]), ("Acme,Bolt", [3, 4])]
)
def test_a_filter_matches_a_value_with_a_comma(values, rows):
    log = log_of({"Vendor": ["Acme, Inc.", "Acme", "Bolt"]})
    assert answered(log, {f"where Vendor={values}": "keep"}).table.rows["row"].tolist() == rows
