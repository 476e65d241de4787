"""Every finding of an anchor, before decisions release any."""

from collections.abc import Callable, Iterator

from apps.engine.messages import say
from apps.engine.site.findings import KINDS, Finding
from apps.engine.site.judge import hole, loading, mortar, sequence
from apps.engine.site.judge.cure import Cure, out_of_range
from apps.engine.site.judge.decisions import Decisions
from apps.engine.site.judge.entries import Entry
from apps.engine.site.judge.history import History
from apps.engine.site.judge.words import NO, YES

CHECKS: dict[str, Callable[[History, Entry], Iterator[Finding]]] = {
    "drilled": hole.drilled,
    "counterbored": hole.counterbored,
    "cleaned": hole.cleaned,
    "injected": mortar.injected,
    "set": mortar.bar_set,
    "torqued": loading.torqued,
    "struck": hole.struck,
    "abandoned": hole.abandoned,
}


def inspect(history: History, cure: Cure | None, decisions: Decisions, *, withdrawn: bool) -> list[Finding]:
    standing = history.standing
    found = [finding for step, check in CHECKS.items() for entry in standing[step] for finding in check(history, entry)]
    # Drilling on does not undo a strike, and a smaller bit does not undo a larger one.
    for entry in history.done_over:
        if entry.step == "drilled":
            lasting = ("bar-strike", "wrong-drill" if entry.data["drill_mm"] > history.spec.drill_mm else "")
            found += [finding for finding in hole.drilled(history, entry) if finding.code in lasting]
    if not decisions.rejected:
        found += [finding for entry in standing["filled"] for finding in hole.abandoned(history, entry)]
        found += decisions.repairs_due()
    if cure:
        found += [*cure.findings, *sequence.gaps(history, cure), *loading.loaded_early(history, cure)]
    for check in (sequence.missing_steps, sequence.order, sequence.disagreements, sequence.makers, sequence.clocks):
        found += check(history)
    if withdrawn and (work := [entry for step in history.spec.steps for entry in standing[step]]):
        text = say("Work is recorded on an anchor that a revision took off the sheet")
        found.append(history.finding("withdrawn-anchor", work[0], text, YES, NO, about=""))
    if history.corrected:
        found += _lifted(history, {finding.code for finding in found})
    return found


def _lifted(history: History, codes: set[str]) -> Iterator[Finding]:
    """Typing what passes over what failed is allowed, since typing errors happen, but it is never hidden."""
    for entry in history.entries:
        if entry.id not in history.corrected:
            continue
        old = list(CHECKS[entry.step](history, entry)) if entry.step in CHECKS else []
        if entry.step in ("injected", "temperature"):
            old += out_of_range(history, entry, [history.spec.cure])
        for finding in old:
            if finding.holds and finding.code not in codes:
                text = say("A correction took away this finding: {finding}", finding=KINDS[finding.code].title)
                yield history.finding("hold-corrected", entry, text, finding.measured, finding.required, finding.code)
