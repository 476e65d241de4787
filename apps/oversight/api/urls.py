from django.urls import path

from apps.oversight.api.dashboard import DashboardView

urlpatterns = [
    path("projects/<slug:code>/dashboard/", DashboardView.as_view(), name="dashboard"),
]
