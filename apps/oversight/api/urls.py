from django.urls import path

from apps.oversight.api.dashboard import DashboardView
from apps.oversight.handover.urls import api_routes

urlpatterns = [
    path("projects/<slug:code>/dashboard/", DashboardView.as_view(), name="dashboard"),
    *api_routes,
]
