// One calculation, without its title. `report` is the data of `report_of` in apps/designs/report.py.
#import "/common/house.typ": *
#import "/common/result.typ": *

#let figures(rows) = data-table(
  none,
  rows.map(((label, value)) => (label, text(weight: "medium", fit(value)))),
  columns: (3fr, 2fr),
  inset: (x: 4pt, y: 3.5pt),
)

#let two-abreast(parts) = grid(columns: (1fr, 1fr), column-gutter: 14pt, ..parts)

// The groups in order, cut where the two columns come out most nearly equal.
#let balanced(groups) = {
  let length(part) = part.map(((_, rows)) => rows.len() + 1.5).sum(default: 0)
  let cut = range(1, groups.len() + 1).sorted(key: cut => calc.max(length(groups.slice(0, cut)), length(groups.slice(cut))))
  (groups.slice(0, cut.first()), groups.slice(cut.first()))
}

#let calculation(report, level: 2) = {
  facts(report.facts)
  if report.note != "" { block(above: 10pt, emph(report.note)) }
  v(4pt)
  if report.superseded != false { verdict("warn", report.superseded, none) }
  result-verdict(report.result)
  block(above: 12pt, facts(report.headlines, size: 15pt))
  if report.drawing != none {
    // As large as fits the width and 125 mm of height.
    layout(room => {
      let wide = image(report.drawing, width: room.width * 0.8)
      align(center, if measure(wide).height > 125mm { image(report.drawing, height: 125mm) } else { wide })
    })
  }

  block(breakable: false, above: 16pt, {
    heading(level: level, report.words.inputs)
    two-abreast(balanced(report.inputs).map(groups => for (title, rows) in groups {
      block(width: 100%, above: 8pt, below: 0pt, fill: paper, inset: 4pt, strong(title))
      block(above: 0pt, figures(rows))
    }))
  })
  if report.values != () {
    block(breakable: false, above: 16pt, {
      heading(level: level, report.words.values)
      two-abreast(report.values.chunks(calc.ceil(report.values.len() / 2)).map(figures))
    })
  }
  result-in-full(report.result, level: level)
  heading(level: level, report.words.assumptions)
  list(..report.assumptions.map(rich))
  heading(level: level, report.words.source)
  report.source.join(" ")
}
