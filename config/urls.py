from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

APPS = ["projects", "notifications", "designs", "sheets", "installation", "quality", "oversight"]

api = [path("", include(f"apps.{app}.api.urls")) for app in APPS]

urlpatterns = [
    path("api/v1/", include((api, "api"))),
    path("api/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("api/docs/", SpectacularSwaggerSplitView.as_view(url_name="schema"), name="api-docs"),
    *[path("", include(f"apps.{app}.urls")) for app in [*APPS, "operations"]],
]
