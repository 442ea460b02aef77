"""The answer of the Life limits page: how many assets are due, which go first, and what keeping them costs."""

import pandas as pd

from dashboard.analysis.cost_limits import economic_lives
from dashboard.analysis.life_limits import AssetLimits, fleet_life
from dashboard.output.life_limits.assets import date_range, is_set, likely, period, ranked_assets, short_status
from dashboard.output.life_limits.terms import limit_name, limit_words
from dashboard.output.life_limits.typical import economic_life, service_life
from dashboard.output.text import counted, failures, number, percent

_FIRST = 3  # assets named in a sentence; the list has the rest
_WELL_ABOVE = 1.5  # times the assets that are due; the count of those alone would then mislead
_OUT_OF_PROPORTION = 1.5  # times their share of the assets; a smaller share of failures is not worth a remark
_SHORT_RECORD = 180  # days; a year ahead is then over twice the record
_LIKE_PEERS = 1.15  # a rate nearer to its peers' than this is not worth a remark


def answer(limits: AssetLimits) -> str:
    """State how many assets are past the limit or due. Without a limit, which one fails most."""
    analysis, limit, assets = limits.analysis, limits.limit, ranked_assets(limits)
    if not limit or not (analysis.system or limit.criterion == "age"):
        return "Nothing has failed yet, so no asset can be ranked or held against a limit."
    if limits.obstacle:
        return limits.obstacle
    if limits.proposed:
        return _worst(limits, assets) if len(assets) else "No limit is set, and the files name no asset in service."
    if assets.empty:
        return service_life(analysis, fleet_life(analysis, limit))
    grouped, total = bool(analysis.options.limit_groups), counted(len(assets), "asset")
    name = limit_name(limit, analysis.unit, grouped, "their" if (limits.past or limits.due) > 1 else "its")
    soon = "within a year" if analysis.as_of else f"in {period(analysis)}"
    if expected := _by_chance(limits):
        past = f"{limits.past:,} of {total} {_are(limits.past)}" if limits.past else "No asset is"
        return f"{past} past {name}, and about {expected}{' more' * bool(limits.past)} will get there {soon}."
    if limits.past:
        more = f"{limits.due:,} more {_are(limits.due)}" if limits.due else "no other is"
        rest = f", and {more} due {soon}" if limits.past < len(assets) else ""
        return f"{limits.past:,} of {total} {_are(limits.past)} past {name}{rest}."
    if limits.due:
        return f"{limits.due:,} of {total} {_are(limits.due)} due to reach {name} {soon}. None is past it."
    if limits.no_limit_ahead == len(assets):
        return f"No asset is past {name}, and the record shows no limit ahead."
    return f"No asset is past {name} or due {soon}."


def what_to_do(limits: AssetLimits) -> str:
    """State which assets go first, and what keeping those that are past the limit or due costs."""
    analysis, assets = limits.analysis, ranked_assets(limits)
    if assets.empty:
        return "The files name no asset in service, so there is no replacement list." if is_set(limits) else ""
    if not is_set(limits):
        return "Set a limit to see which assets to replace, and when." if analysis.system else ""
    first, count = assets.iloc[0], limits.past + limits.due
    if not count:
        if pd.isna(first["remaining"]):
            return f"{_economic(limits) or _no_limit_ahead(limits)} {first['asset']} ranks worst."
        spread = f" (likely {date_range(first)})" if date_range(first) else ""
        return f"The first is {first['asset']}, {short_status(limits, first)}{spread}. {_economic(limits)}".strip()
    names = list(assets["asset"][: min(count, _FIRST)])
    order = f"{names[0]} goes first" + (f", then {' and '.join(names[1:])}" if names[1:] else "")
    return f"{order}. {_keeping(limits, count)} {_economic(limits)}".strip()


def caveats(limits: AssetLimits) -> str:
    """State what the answer leaves out: failures before the record, assets with no limit ahead, and unnamed ones."""
    analysis, assets, parts = limits.analysis, limits.table, []
    if assets.empty or not limits.limit:
        return ""
    if partial := int(assets["partial"].sum()):
        parts.append(f"Counts cover only the years on record: {counted(partial, 'asset')} ran before the log begins.")
    begin = analysis.analysis_cache.records_begin
    if analysis.as_of and begin and (days := (analysis.as_of - begin).days + 1) < _SHORT_RECORD:
        parts.append(f"The log covers only {counted(days, 'day')}, so a year’s figures are rough.")
    if is_set(limits):
        if groups := analysis.options.limit_groups:
            usual = limit_words(limits.limit, analysis.unit)
            parts.append(f"The limit is {usual}, with another value for {counted(len(groups), 'group')}.")
        if 0 < limits.no_limit_ahead < len(assets):
            parts.append(f"For {counted(limits.no_limit_ahead, 'asset')} the record shows no limit ahead.")
        if _by_chance(limits):
            named = f"Only {limits.due:,} of those expected {_are(limits.due)}" if limits.due else "No single asset is"
            parts.append(f"{named} more likely than not to get there by then; the list gives each asset’s chance.")
        if limits.limit.criterion != "age" and (beyond := int((assets["extrapolated"] & assets["due"]).sum())):
            parts.append(f"{beyond:,} of those due will by then be older than any asset on record.")
    if unnamed := analysis.assets.unnamed_count:
        parts.append(f"Not listed: {counted(unnamed, 'asset')} that no file names.")
    return " ".join(parts)


def _are(count: int) -> str:
    return "is" if count == 1 else "are"


def _by_chance(limits: AssetLimits) -> str:
    """Return how many assets will reach the limit within a year, if many small chances make that well above `due`."""
    if not (limits.limit and limits.limit.criterion == "failures"):  # other limits are reached by the estimate itself
        return ""
    expected = float(limits.table["chance"][~limits.table["reached"]].sum())
    return number(round(expected), 2) if expected > _WELL_ABOVE * (limits.due + 1) else ""


def _worst(limits: AssetLimits, assets: pd.DataFrame) -> str:
    asset, rate = assets.iloc[0], assets["relative_rate"][0]
    ahead = f"{period(limits.analysis)} {likely(asset['low'], asset['high'])}"
    if asset["expected"] <= _LIKE_PEERS * assets["expected"].median():
        who = f"{asset['asset']} can expect" if len(assets) == 1 else "No asset stands out, and the worst can expect"
        return f"No limit is set. {who} {failures(asset['expected'])} failures in {ahead}."
    against = f", at {number(rate, 2)} times its peers’ rate" if rate >= _LIKE_PEERS else ""
    expected = failures(asset["expected"])
    return f"No limit is set. {asset['asset']} ranks worst{against}: expect {expected} failures in {ahead}."


def _keeping(limits: AssetLimits, count: int) -> str:
    keeping, assets = limits.keeping, limits.table
    which = "it" if count == 1 else "them" if count <= _FIRST else f"the first {count:,}"
    when = "another year" if limits.analysis.as_of else f"for {period(limits.analysis)}"
    cost = ""
    if keeping.cost is not None:
        cost = (
            f" and costs of {number(keeping.cost, 2)} ({number(keeping.cost_low, 2)} to {number(keeping.cost_high, 2)})"
        )
    if keeping.downtime_cost:
        cost += f", as well as downtime worth {number(keeping.downtime_cost, 2)}"
    sentence = (
        f"Keeping {which} {when} means {failures(keeping.failures)} failures {likely(keeping.low, keeping.high)}{cost}"
    )
    if keeping.failures <= _OUT_OF_PROPORTION * count * assets["expected"].mean():
        return f"{sentence}."
    share = percent(keeping.failures / assets["expected"].sum())
    return f"{sentence}. That is {share} of the failures, from {percent(count / len(assets))} of the assets."


def _economic(limits: AssetLimits) -> str:
    if not (limits.limit and limits.limit.criterion == "economic"):
        return ""
    groups = economic_lives(limits.analysis, limits.limit)
    return (
        economic_life(limits.analysis, max(groups, key=lambda group: group.assets.size), len(groups) > 1)
        if groups
        else ""
    )


def _no_limit_ahead(limits: AssetLimits) -> str:
    if limits.limit and limits.limit.criterion in ("failures", "age"):
        return "At their present use, the assets do not get there in any time that can be forecast."
    return "No asset’s own rate rises that far as it ages. A stricter limit would single out the worst."
