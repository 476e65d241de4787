from django.urls import path
from rest_framework.routers import SimpleRouter

from apps.designs.api import designs, engine, products, schedules

router = SimpleRouter()
router.register("designs", designs.Designs, "design")
router.register("calculations", designs.Calculations, "calculation")
router.register("products", products.Products, "product")

urlpatterns = [
    *router.urls,
    path("schedules/", schedules.ImportSchedule.as_view(), name="import-schedule"),
    path("schedules/preview/", schedules.PreviewSchedule.as_view(), name="preview-schedule"),
    path("methods/", engine.Methods.as_view(), name="methods"),
    path("calculate/", engine.Calculate.as_view(), name="calculate"),
    path("describe/", engine.Describe.as_view(), name="describe"),
    path("compare/", engine.Compare.as_view(), name="compare"),
    path("find-layout/", engine.FindLayout.as_view(), name="find-layout"),
]
