#import "/common/house.typ": data, house
#import "/designs/calculation.typ": calculation

#show: house.with(title: data.title, subtitle: data.subtitle, reference: data.reference, footer: data.footer)
#calculation(data)
