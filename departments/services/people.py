"""Who belongs to a department, and in what role."""

from departments.access import Actor, Permission, Role
from departments.journal import Topic, writing
from departments.models import Membership, User
from departments.problems import Conflict


def set_role(actor: Actor, user: User, role: Role, *, station: str = "") -> Membership:
    with writing(actor, Permission.MANAGE) as log:
        before = Membership.objects.filter(user=user).values("role").first()
        if role != Role.CHIEF:
            _keep_a_chief(user)
        membership, _ = Membership.objects.update_or_create(
            department=actor.department, user=user, defaults={"role": role, "station": station}
        )
        log.record(
            Topic.PEOPLE,
            "member.saved",
            f"member/{user.username}",
            f"Gave {user} the role {role.value}",
            before=before,
            after={"role": role.value},
        )
    return membership


def remove_member(actor: Actor, user: User) -> None:
    with writing(actor, Permission.MANAGE) as log:
        _keep_a_chief(user)
        if Membership.objects.filter(user=user).delete()[0]:
            log.record(Topic.PEOPLE, "member.removed", f"member/{user.username}", f"Removed {user}")


def _keep_a_chief(leaving: User) -> None:
    chiefs = Membership.objects.filter(role=Role.CHIEF).values_list("user", flat=True)
    if list(chiefs) == [leaving.pk]:
        raise Conflict(f"{leaving} is the only chief. Make somebody else a chief first.")
