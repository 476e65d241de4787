// A result's checks, notices and working. `result` comes from `shown_result` in apps/common/results.py.
#import "/common/house.typ": *

#let result-verdict(result) = verdict(result.verdict.tone, result.verdict.title, result.verdict.text)

#let utilisation(check) = if check.percent != none {
  box(width: 18mm, height: 4pt, baseline: -1pt, fill: rule, align(left, rect(
    width: calc.clamp(check.percent, 0, 100) * 1%,
    height: 100%,
    fill: tones.at(check.tone).ink,
  )))
  box(width: 13mm, align(right)[#check.percent~%])
}

#let result-checks(result, level: 2) = if result.checks != () {
  heading(level: level, result.words.checks)
  set table.cell(breakable: false)
  data-table(
    (result.words.check, result.words.utilisation, result.words.outcome),
    result.checks.map(check => (
      {
        [#text(weight: "medium", rich(check.title)): #rich(check.detail) \ #small(check.clause)]
        if check.remedy != () [\ #text(fill: tones.bad.ink, rich(check.remedy))]
      },
      utilisation(check),
      tag(check.tone, check.outcome),
    )),
    columns: (1fr, 35mm, 30mm),
    align: horizon,
  )
}

#let result-notices(result, level: 2) = if result.notices != () {
  heading(level: level, result.words.notices)
  list(..result.notices.map(rich))
}

#let result-step(step, words) = block(
  breakable: false,
  width: 100%,
  spacing: 0pt,
  inset: (x: 4pt, top: 5pt, bottom: 6.5pt),
  stroke: (bottom: 0.5pt + rule),
  {
    grid(columns: (1fr, auto), column-gutter: 10pt, small(step.title), small(step.clause))
    block(above: 5.5pt, grid(columns: (auto, 1fr), column-gutter: 3pt, text(weight: "bold", rich(step.symbol)), {
      for part in (step.formula, step.numbers) { if part != () [#box[\= #rich(part)] ] }
      box[\= #text(weight: "bold", rich(step.result))]
      if step.governed != () [ #h(6pt) #box(text(size: 0.85em, fill: brand)[#words.governed #rich(step.governed)])]
    }))
  },
)

#let result-steps(result, level: 2) = if result.sections != () {
  heading(level: level, result.words.working)
  for section in result.sections {
    if section.title != () {
      block(sticky: true, width: 100%, above: 8pt, below: 0pt, fill: paper, inset: (x: 4pt, y: 5pt), strong(rich(section.title)))
    }
    for step in section.steps { result-step(step, result.words) }
  }
}

#let result-in-full(result, level: 2) = {
  result-checks(result, level: level)
  result-notices(result, level: level)
  result-steps(result, level: level)
}
