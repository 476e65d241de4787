"""Security settings that do not depend on the installation. docs/security.md gives the reasons."""

from datetime import timedelta

MEGABYTE = 1024 * 1024

CONTENT_SECURITY_POLICY = {
    "default-src": "'self'",
    # The phone shows photos that it has not sent yet, and Bootstrap draws its controls with data: images.
    "img-src": "'self' blob: data:",
    "media-src": "'self' blob:",
    "connect-src": "'self' blob: data:",
    "object-src": "'none'",
    "base-uri": "'none'",
    "form-action": "'self'",
    "frame-ancestors": "'none'",
}
PERMISSIONS_POLICY = "camera=(self), geolocation=(), microphone=(), payment=(), usb=()"

MAX_REQUEST_BYTES = 200 * MEGABYTE
MAX_JSON_BYTES = 5 * MEGABYTE
MAX_JSON_DEPTH = 32
MAX_JSON_VALUES = 200_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 25 * MEGABYTE
# A bulk action posts one field for each anchor.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 60_000
SIGNED_OUT_REQUESTS_PER_MINUTE = 300

# Counted from the last use, so that a crew comes back from weeks without signal still signed in.
SESSION_COOKIE_AGE = int(timedelta(days=60).total_seconds())

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
# By name and address together: a whole site shares one address, and a stranger must not lock a person out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 8
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_CLIENT_IP_CALLABLE = "apps.common.rates.client_address"
AXES_LOCKOUT_CALLABLE = "apps.common.error_pages.locked_out"
AXES_SENSITIVE_PARAMETERS = ["current_password", "password_again", "csrfmiddlewaretoken", "code"]
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False
AXES_VERBOSE = False
