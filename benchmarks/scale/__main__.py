"""python -m benchmarks.scale NAME [ARGUMENTS], in the installation that the environment names."""

import sys
from importlib import import_module

import django

django.setup()
sys.exit(import_module(f"benchmarks.scale.{sys.argv[1]}").main(*sys.argv[2:]))
