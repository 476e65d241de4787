"""A building site for tests: a project, its people, and short ways to do their work."""

from datetime import date

from django.test import Client
from rest_framework.test import APIClient

from apps.projects.models import Calibration, Equipment, Membership, Project, Role, Training, User
from apps.projects.tokens import create_token

PASSWORD = "a password for tests"
ALWAYS = {"valid_from": date(2020, 1, 1), "valid_until": date(2099, 1, 1)}


class Site:
    """Has one trained person in each role, an administrator, the jack J-1 and the wrench W-1, both calibrated."""

    def __init__(self, code="SITE", time_zone="Europe/Warsaw"):
        self.project = Project.objects.create(code=code, name="Test site", time_zone=time_zone)
        self.prefix = "" if code == "SITE" else f"{code.lower()}-"
        self.engineer = self.person("engineer", Role.ENGINEER)
        self.supervisor = self.person("supervisor", Role.SUPERVISOR)
        self.installer = self.person("installer", Role.INSTALLER)
        self.tester = self.person("tester", Role.TESTER)
        self.viewer = self.person("viewer", Role.VIEWER)
        self.administrator = User.objects.create_superuser(f"{self.prefix}administrator", password=PASSWORD)
        for kind, serial in (("jack", "J-1"), ("wrench", "W-1")):
            tool = Equipment.objects.create(project=self.project, kind=kind, serial=serial)
            Calibration.objects.create(equipment=tool, **ALWAYS)

    def person(self, name, *roles, trained=True):
        name = self.prefix + name
        user = User.objects.create_user(name, f"{name}@example.com", PASSWORD)
        Membership.objects.bulk_create(Membership(project=self.project, user=user, role=role) for role in roles)
        if trained:
            Training.objects.create(project=self.project, user=user, **ALWAYS)
        return user

    def url(self, path=""):
        return f"/projects/{self.project.code}/{path}"

    def client(self, user):
        client = Client()
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        return client

    def api(self, user):
        return APIClient(headers={"Authorization": f"Token {create_token(user=user)}"})
