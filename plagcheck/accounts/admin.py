from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from plagcheck.accounts.models import Token, User

admin.site.site_header = admin.site.site_title = "plagcheck"
admin.site.index_title = _("Database admin")
admin.site.unregister(Group)


@admin.register(User)
class AccountAdmin(UserAdmin[User]):
    list_display = ["username", "name", "is_teacher", "is_superuser", "is_active"]
    list_filter = ["is_teacher", "is_superuser", "is_active"]
    search_fields = ["username", "name", "email"]
    fieldsets = [
        (None, {"fields": ["username", "password", "name", "email", "email_confirmed"]}),
        ("Rights", {"fields": ["is_active", "is_teacher", "is_staff", "is_superuser"]}),
    ]

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return False  # the People page does it, and deletes their quick checks too


@admin.register(Token)
class TokenAdmin(admin.ModelAdmin[Token]):
    list_display = ["__str__", "user", "created_at"]
    readonly_fields = ["user"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False
