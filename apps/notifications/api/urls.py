from django.urls import path

from apps.notifications.api import views

urlpatterns = [
    path("notifications/", views.Inbox.as_view(), name="notifications"),
    path("notifications/unread/", views.unread, name="notifications-unread"),
    path("notifications/read/", views.mark_read, name="notifications-read"),
    path("notification-choices/", views.choices, name="notification-choices"),
    path("push/", views.push_setup, name="push"),
    path("push/subscribe/", views.subscribe, name="push-subscribe"),
    path("push/unsubscribe/", views.unsubscribe, name="push-unsubscribe"),
    path("push/test/", views.push_test, name="push-test"),
]
