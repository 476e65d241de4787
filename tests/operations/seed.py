"""Run as a program: fills an empty installation, and prints what a crew needs to work in it."""

import json
import os
import sys

import django


def main():
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    from django.conf import settings

    from apps.notifications.channels.push import public_key
    from apps.operations.schema import migrate
    from apps.projects.files import store_file
    from apps.projects.tokens import create_token
    from tests.scene import Site, sound_data

    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    migrate()
    public_key()
    site = Site()
    sheets = [site.anchors(size, title='Ściana "Стена"\t\\N') for size in map(int, sys.argv[1:])]
    store_file(project=site.project, content=b"%PDF-1.7 a certificate", content_type="application/pdf", by=None)
    spec = sheets[0][0].sheet.current.spec
    facts = {
        "tokens": {role: create_token(user=getattr(site, role)) for role in ["installer", "supervisor"]},
        "sheets": [[anchor.pk for anchor in anchors] for anchors in sheets],
        "steps": {step: sound_data(spec, step) for step in ["drilled", "cleaned", "injected", "set"]},
    }
    sys.stdout.write(json.dumps(facts))


if __name__ == "__main__":
    main()
