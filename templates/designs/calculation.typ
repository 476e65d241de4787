// One calculation, without its title. `report` is the data of `report_of` in apps/designs/report.py.
#import "/common/house.typ": *
#import "/common/result.typ": *

#let figures(rows) = data-table(
  none,
  rows.map(((label, value)) => (label, text(weight: "medium", fit(value)))),
  columns: (5fr, 4fr),
  inset: (x: 4pt, y: 3.5pt),
)

#let inputs(groups) = for (title, rows) in groups {
  set text(size: 8.5pt)
  block(sticky: true, width: 100%, above: 7pt, below: 0pt, fill: paper, inset: 4pt, strong(title))
  block(above: 0pt, figures(rows))
}

#let calculation(report, level: 2) = {
  facts(report.facts)
  if report.note != "" { block(above: 10pt, emph(report.note)) }
  v(4pt)
  if report.superseded != false { verdict("warn", report.superseded, none) }
  result-verdict(report.result)
  block(above: 12pt, facts(report.headlines, size: 15pt))
  heading(level: level, report.words.inputs)
  if report.drawing == none { inputs(report.inputs) } else {
    grid(columns: (1fr, 1fr), column-gutter: 14pt, inputs(report.inputs), image(report.drawing, width: 100%))
  }
  if report.values != () {
    block(breakable: false, above: 16pt, {
      heading(level: level, report.words.values)
      set text(size: 8.5pt)
      grid(columns: (1fr, 1fr), column-gutter: 14pt, ..report.values.chunks(calc.ceil(report.values.len() / 2)).map(figures))
    })
  }
  result-in-full(report.result, level: level)
  heading(level: level, report.words.assumptions)
  list(..report.assumptions.map(rich))
  heading(level: level, report.words.source)
  report.source.join(" ")
}
