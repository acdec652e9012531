from django.http import FileResponse

from departments.problems import NotFound
from responseplans.models import SogAttachment


def download(attachment: SogAttachment) -> FileResponse:
    """Always saved and never shown, so that nothing in the file can run as this site."""
    if not attachment.path.is_file():
        raise NotFound(f"{attachment} is missing from the server. Restore it from a backup.")
    return FileResponse(
        attachment.path.open("rb"),
        as_attachment=True,
        filename=attachment.name,
        content_type="application/octet-stream",
        headers={"Content-Security-Policy": "sandbox", "Cache-Control": "private, no-store"},
    )
