"""Every kind of calculation, in the order in which a menu lists them."""

from apps.engine.design.punching import PUNCHING
from apps.engine.methods import Method

_ALL: tuple[Method, ...] = (PUNCHING,)

METHODS = {method.kind: method for method in _ALL}
