"""The user's consent to record, which macOS wants asked for. Other systems grant it at once."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, QMicrophonePermission, QObject, Qt

REFUSED = (
    "morphviz has no permission to use the microphone; allow it, or the terminal that starts it, "
    "under Privacy & Security ▸ Microphone in the system's settings."
)


def ask_for_microphone(context: QObject, answer: Callable[[bool], None]) -> None:
    """Call `answer` with whether to open the device: at once, or when the user has decided."""
    application, permission = QCoreApplication.instance(), QMicrophonePermission()
    assert application is not None

    def pass_on(*_: object) -> None:
        # Qt on macOS asks only for an application bundle that says why it needs the microphone.
        # For Python it leaves the question open, and the system asks when the device is opened.
        answer(application.checkPermission(permission) != Qt.PermissionStatus.Denied)

    if application.checkPermission(permission) == Qt.PermissionStatus.Undetermined:
        application.requestPermission(permission, context, pass_on)
    else:
        pass_on()
