"""The typed plan as settings, and the notes on what the plan counts of the future."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date
from typing import Any

import numpy as np

from core.observations.future import Future
from dashboard.analysis.component import Component
from data.histories import ObservedAssets
from data.histories.changes import Addition, ChangeInterval, Changes, Retirement, UseChange
from data.model.notes import Note
from data.model.tables import Layout, fold

# Each setting is a list of [value, ISO date or None]; `change_every` is one of [component, amount, whether in days].
PLAN_SETTINGS = ("add_assets", "retire", "retire_oldest", "future_use", "change_every")
FUTURE_COUNTED, CHANGES_UNUSED = "future_counted", "changes_not_applied"


def changes_of(settings: Mapping[str, Any]) -> Changes:
    """Return the typed plan that these settings hold."""

    def dated(*names: str) -> list[tuple[Any, date | None]]:
        items = [item for name in names for item in settings.get(name) or ()]
        return [(value, date.fromisoformat(day) if day else None) for value, day in items]

    return Changes(
        tuple(Addition(*item) for item in dated("add_assets")),
        tuple(Retirement(*item) for item in dated("retire", "retire_oldest")),
        tuple(UseChange(*item) for item in dated("future_use")),
        tuple(ChangeInterval(*item) for item in settings.get("change_every") or ()),
    )


def counted_note(future: Future, days: float, changes: Changes, with_later: bool = True) -> Iterator[Note]:
    """Say which changes the plan counts in the next `days`, and how many assets join only later."""
    joining, retiring = future.joined_by(days), future.retired_by(days)
    later, use = future.joined_by(np.inf) - joining, [factor for day, factor in future.use_steps if day < days]
    counted = {
        f"{_assets(joining)} joining": joining,
        f"{_assets(retiring)} retiring": retiring,
        f"use at {' and then '.join(f'{factor:.0%}' for factor in use)} of today's": use,
        f"a new schedule for {', '.join(dict.fromkeys(i.component for i in changes.intervals))}": changes.intervals,
    }
    said = [words for words, holds in counted.items() if holds]
    sentences = [f"The plan counts {', '.join(said[:-1])}{' and ' * (len(said) > 1)}{said[-1]}."] if said else []
    if later and with_later:
        sentences.append(f"{_assets(later)} will join only after this period.")
    if sentences:
        yield Note("info", " ".join(sentences), FUTURE_COUNTED, effect=1.0)


def unused_notes(
    typed: Changes, applied: Changes, observed: ObservedAssets, components: Collection[str]
) -> Iterator[Note]:
    """Say which typed changes have no effect, and why."""
    as_of = observed.as_of
    days = [item.day for items in (typed.additions, typed.retirements, typed.use) for item in items if item.day]
    passed = [day for day in days if as_of and day <= as_of]
    known = {fold(name) for name in components}
    strangers = [item.component for item in typed.intervals if fold(item.component) not in known]
    if named := [item.which for item in typed.retirements if isinstance(item.which, str)]:
        known = set(observed.records.asset_names.map(fold))
        strangers += [name for name in named if fold(name) not in known]
    has_assets = observed.records.fleet.layout is not Layout.LIFE_TABLE
    reasons = {
        f"dated {', '.join(map(str, sorted(set(passed))))}, which is not after the as-of date. Put what has happened "
        "into the assets table, and remove them": passed,
        "with a date, or an interval in days, as the log has no dates": not as_of
        and (days or (has_assets and applied.intervals != typed.intervals)),
        f"for {', '.join(strangers)}, which the fleet does not have": strangers,
        "to assets or schedules, as a life table has neither": not has_assets
        and (typed.additions or typed.retirements or typed.intervals),
        "in use, as the look-ahead is a fixed amount of use": applied.use != typed.applicable(observed).use,
        "that add assets, as new assets belong to no group": observed.scope.filtered and typed.additions,
    }
    for reason in (reason for reason, holds in reasons.items() if holds):
        yield Note("warning", f"The plan leaves out planned changes {reason}.", CHANGES_UNUSED)


def unknown_effect_notes(components: Iterable[Component]) -> Iterator[Note]:
    """Warn of each new schedule whose effect on failures the plan leaves out."""
    for name in (item.name for item in components if item.effect_of_schedule_is_unknown):
        message = (
            f"{name}: No single life law fits its record, so the plan counts the new schedule's changes and leaves "
            "its failures as they were. What-if, under Schedule, estimates what a schedule would save."
        )
        yield Note("warning", message, "schedule_effect_unknown")


def _assets(count: int) -> str:
    return "1 asset" if count == 1 else f"{count:,} assets"
