"""The compose file, as docker-compose reads it."""

import shutil
import subprocess

import yaml

from tests.services import ROOT, program


def compose_config(folder, **variables):
    """Runs `docker-compose config` on a copy, with a .env made from the example as the manual says."""
    for name in ["docker-compose.yml", "Dockerfile", "Caddyfile"]:
        shutil.copy(ROOT / name, folder)
    filled = "".join(f"{name}={value}\n" for name, value in variables.items())
    (folder / ".env").write_text((ROOT / ".env.example").read_text() + filled)
    command = [program("docker-compose"), "config"]
    return subprocess.run(command, cwd=folder, env={"PATH": "/usr/bin:/bin"}, capture_output=True, text=True)


def command_of(service):
    return yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"][service]["command"]
