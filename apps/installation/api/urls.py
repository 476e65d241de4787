from django.urls import path
from rest_framework.routers import SimpleRouter

from apps.installation.api.anchors import AnchorViewSet
from apps.installation.api.records import RecordList

router = SimpleRouter()
router.register("anchors", AnchorViewSet, "anchor")

urlpatterns = [
    *router.urls,
    path("records/", RecordList.as_view(), name="records"),
]
