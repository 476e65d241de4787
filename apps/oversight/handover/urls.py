from django.urls import path

from apps.oversight.handover import api, views

PAGE = "projects/<slug:code>/handover/"
API = "projects/<slug:code>/handovers/"

page_routes = [
    path(PAGE, views.handover, name="handover"),
    path(f"{PAGE}dossiers/", views.dossiers, name="dossiers"),
    path(f"{PAGE}<int:number>/dossier.zip", views.download, name="dossier"),
    path(f"{PAGE}<int:number>/remove/", views.remove, name="remove-dossier"),
]
api_routes = [
    path(API, api.Handovers.as_view(), name="handovers"),
    path(f"{API}<int:number>/", api.OneHandover.as_view(), name="handover"),
    path(f"{API}<int:number>/file/", api.HandoverFile.as_view(), name="handover-file"),
]
