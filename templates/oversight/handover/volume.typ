// One volume of the handover dossier. apps/oversight/handover/pages/ makes its blocks.
#import "/common/house.typ": *
#import "/oversight/handover/blocks.typ": show-block
#import "/oversight/handover/summary.typ": summary

#show: house.with(title: data.title, reference: data.reference, footer: data.footer, cover: false)
// `holdfast verify` compares this with the manifest.
#set document(keywords: data.mark)
#show heading.where(level: 1): set text(size: 19pt)
#show heading.where(level: 3): set heading(bookmarked: false)

#if data.summary != none { summary(data.summary) }
#for block in data.blocks { show-block(block) }
