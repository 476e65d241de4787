"""Calculations that answer one question and make no sheet: fire, cure, fill, proof load and sampling."""

from apps.engine.design.aids import cure, fill, fire, proof, sampling

METHODS = (fire.METHOD, cure.METHOD, fill.METHOD, proof.METHOD, sampling.METHOD)
