from apps.engine.catalogue.product import Product


def built_in_products() -> list[Product]:
    return []
