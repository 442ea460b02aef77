"""Which column plays which role: the user's answers, then the best scores that do not conflict."""

from math import isclose

from data.model.notes import Remedy
from data.reading.columns.assignment import Roles
from data.reading.columns.conflicts import resolve_conflicts
from data.reading.columns.profile import Column, Columns
from data.reading.columns.scores import scores
from data.reading.questions.answers import NO_COLUMN
from data.reading.questions.context import ReadContext, listed

_DECISIVE = ("asset", "component", "date", "installed", "removed", "event", "meter")
_CLOSE_RIVAL = 0.7  # a column with this share of the winner's score is named in a note


def find_roles(columns: Columns, answered: Roles, context: ReadContext) -> Roles:
    """Return a column for each role that one suits. The asset is chosen first, since every log needs it."""
    roles = {role: header for role, header in answered.items() if header != NO_COLUMN}
    scored = {header: scores(column) for header, column in columns.items() if header not in roles.values()}
    claims = [(role, header, score) for header, own in scored.items() for role, score in own.items()]
    for role, header, _ in sorted(claims, key=lambda claim: _priority(claim[0], columns[claim[1]], claim[2])):
        is_open = role not in roles and role not in answered and header not in roles.values()
        if is_open and (role != "id" or _identifies_jobs(columns[header], columns, roles)):
            roles[role] = header
    resolve_conflicts(columns, roles, answered, context)
    for role in _DECISIVE:
        if role in scored.get(roles.get(role, ""), {}):
            rivals = {h: own[role] for h, own in scored.items() if role in own and h not in roles.values()}
            _mention_rivals(role, columns[roles[role]], scored[roles[role]][role], rivals, columns, context)
    return roles


def _priority(role: str, column: Column, score: float) -> tuple[int, float]:
    """Order the claims. `System description` is the component, where a bare `System` may be the asset."""
    is_asset = role == "asset" and column.terms != {"system", "text"}
    return 0 if is_asset else 2 if role == "id" else 1, -score


def _identifies_jobs(column: Column, columns: Columns, roles: Roles) -> bool:
    """Return whether rows that share a value are lines of one job, and not of one asset or one kind of incident."""
    if not column.repeats:
        return True
    asset, date = columns.get(roles.get("asset", "")), columns.get(roles.get("date", roles.get("since", "")))
    if date and column.is_about_one_day(date):
        return True
    return bool(asset and asset.is_constant_within(column) and not column.is_constant_within(asset))


def _mention_rivals(
    role: str, best: Column, score: float, rivals: dict[str, float], columns: Columns, context: ReadContext
) -> None:
    """Ask where another column suits a role just as well and says something else. Note one that comes close."""
    close = [
        columns[header] for header in sorted(rivals, key=lambda h: -rivals[h]) if rivals[header] > _CLOSE_RIVAL * score
    ]
    close = [rival for rival in close if rival.filled and not _says_the_same(role, best, rival)]
    bound_widget = [rival for rival in close if isclose(rivals[rival.header], score)]
    if bound_widget and role != "meter" and (role in best.meanings or role in ("asset", "date")):
        message = f"Both {best.described()} and {bound_widget[0].described()} could be the {role}. Which is it?"
        context.ask(f"column {role}", message, {column.header: column.header for column in (best, *close)})
    elif close:
        message = f"The {role} was taken from {best.header}, not {listed([rival.header for rival in close])}."
        context.inform(message, "rival_column", Remedy(f"column {role}", close[0].header))


def _says_the_same(role: str, one: Column, other: Column) -> bool:
    if role in ("asset", "component") and one.is_constant_within(other) and other.is_constant_within(one):
        return True
    return one.sample.equals(other.sample)
