from django.urls import path

from apps.notifications.views import inbox, webhooks

app_name = "notifications"
urlpatterns = [
    path("inbox/", inbox.messages_page, name="inbox"),
    path("inbox/read/", inbox.mark_all_read, name="read"),
    path("inbox/choices/", inbox.choices_page, name="choices"),
    path("inbox/<int:pk>/", inbox.open_message, name="open"),
    path("webhooks/", webhooks.list_page, name="webhooks"),
    path("webhooks/new/", webhooks.form_page, name="webhook-new"),
    path("webhooks/<int:pk>/", webhooks.detail_page, name="webhook"),
    path("webhooks/<int:pk>/edit/", webhooks.form_page, name="webhook-edit"),
]
