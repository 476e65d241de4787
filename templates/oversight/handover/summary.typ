// The dossier's first page, its contents, and how to check it.
#import "/common/house.typ": *

#let mono = text.with(font: "DejaVu Sans Mono")
#let minor(title) = heading(level: 2, outlined: false, title)

#let bar(share) = block(width: 100%, height: 5pt, fill: rule, align(left, rect(width: share * 100%, height: 100%, fill: tones.good.ink)))

#let by-sheet(sheets) = data-table(
  none,
  sheets.map(((name, accepted, total)) => (shortened(name, 70), bar(accepted / calc.max(total, 1)), [#accepted / #total])),
  columns: (1fr, 35mm, 22mm),
  align: (left + horizon, horizon, right + horizon),
)

#let first-page(page) = {
  title-block(page.title, subtitle: page.subtitle)
  block(above: 16pt, below: 16pt, facts(page.facts, columns: 3))

  let (tone, title, body) = page.verdict
  verdict(tone, title, {
    body
    if page.open != () {
      block(above: 6pt, table(
        columns: (1fr, auto),
        align: (left, right),
        inset: (x: 0pt, y: 4.5pt),
        stroke: (x: none, bottom: none, top: 0.5pt + tones.at(tone).ink.transparentize(75%)),
        ..page.open.map(((what, count)) => (what, strong(count))).flatten(),
      ))
    }
  })

  block(above: 18pt, facts(page.figures, size: 17pt))
  block(above: 12pt, bar(page.share))
  for remark in page.remarks { block(above: 7pt, small(remark)) }

  // The sheets follow on page 3 too, so they are left out here rather than push the signatures off the page.
  block(height: 1fr, width: 100%, above: 14pt, layout(room => if page.sheets != () {
    let sheets = by-sheet(page.sheets)
    if measure(sheets, width: room.width).height <= room.height { sheets }
  }))
  block(breakable: false, {
    block(width: 100%, fill: paper, inset: 9pt, radius: 4pt, stack(spacing: 7pt, small(page.chain.title), mono(size: 10.5pt, page.chain.head)))
    block(above: 14pt, grid(
      columns: (1fr, 1fr),
      column-gutter: 24pt,
      ..page.signatures.map(who => stack(
        spacing: 4pt,
        block(width: 100%, height: 40pt, stroke: (bottom: 0.5pt + ink), text(weight: "medium", who)),
        small(page.signature),
      )),
    ))
  })
}

#let summary(page) = {
  first-page(page)
  pagebreak()
  minor(page.words.contents)
  outline(title: none, depth: 1)
  if page.volumes != () {
    minor(page.words.volumes)
    set text(size: 8.5pt)
    set table.cell(breakable: false)
    data-table(none, page.volumes, columns: (42mm, 1fr))
  }
  minor(page.words.package)
  data-table(none, page.package.map(((name, what)) => (mono(size: 8.5pt, name), what)), columns: (42mm, 1fr))
  minor(page.words.checking)
  block(width: 100%, fill: paper, inset: 8pt, radius: 4pt, mono(size: 7.8pt, page.checking.command))
  list(..page.checking.points)
}
