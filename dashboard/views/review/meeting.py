"""What links one meeting to the next: closing, the report and the changes since."""

from dataclasses import replace

import streamlit as st

from dashboard import report
from dashboard.analysis.progress import silently
from dashboard.analysis.review import Review
from dashboard.output import text
from dashboard.output.review.closing import changes, frozen
from dashboard.views.shared import layout
from data.store import Store


def buttons(store: Store, review: Review) -> None:
    """Show the buttons that close the review and download its report."""
    as_of, name = review.analysis.as_of, store.name
    quiet = replace(review, progress=silently)  # a download is made outside the page's run
    with st.popover("Report", icon=":material/download:"):
        for label, suffix in {"To read and print (HTML)": ".html", "Tables (XLSX)": ".xlsx"}.items():
            st.download_button(
                label,
                lambda suffix=suffix: report.FORMATS[suffix](quiet, name),  # type: ignore[misc]
                f"{store.key}-review{f'-{as_of}' if as_of else ''}{suffix}",
                on_click="ignore",
                width="stretch",
            )
    if not as_of:
        return
    filtered = review.analysis.scope.filtered
    label, why = (
        "Review closed" if review.is_closed else "Close this review",
        "Choose all assets first." if filtered else None,
    )
    with st.popover(label, disabled=review.is_closed or filtered, help=why, key=f"close {review.is_closed}"):
        st.markdown(f"This freezes the forecasts of {text.day(as_of)} for good, so that later reviews can score them.")
        if st.button("Freeze the forecasts", type="primary"):
            store.close_review(as_of, frozen(review))
            st.rerun()


def since_last_time(review: Review) -> None:
    """Show what has changed since the last closed review."""
    if not review.analysis.as_of:
        st.caption("This log has no dates, so there are no periods to compare. A dated log gets the whole review.")
    elif review.earlier:
        layout.heading(f"Since {text.day(review.earlier[-1].as_of)}")
        lines = [
            *changes(review)[:6],
            *([f"{text.counted(len(review.actions), 'action')} open."] if review.actions else []),
        ]
        st.markdown("\n".join(f"- {text.plain(line)}" for line in lines))
    else:
        layout.heading("Since the last review")
        if review.is_closed:
            st.markdown("This review is closed. Import the next export to see what changed and how its forecast did.")
        else:
            st.markdown(
                "No earlier review was closed. Close this one, and the next will show what changed and score "
                "its forecast."
            )
