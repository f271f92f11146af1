"""Making and changing accounts."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import BaseUserCreationForm, UserCreationForm
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from plagcheck.accounts.models import User
from plagcheck.courses import invitations
from plagcheck.courses.enrolment import own_key
from plagcheck.courses.models import Author

STANDINGS = {
    "student": _("Student"),
    "teacher": _("Teacher: creates courses and adds to the library"),
    "administrator": _("Administrator: sees and changes everything"),
}


class NewAccountForm(BaseUserCreationForm[User]):
    clean_username = UserCreationForm.clean_username  # "Ana" and "ana" must not be two people

    class Meta:
        model = User
        fields = ["name", "username", "email"]
        help_texts = {
            "username": _("What you sign in with. No spaces."),
            "email": _("Optional. Used for notices, and to reset your password."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs.pop("autofocus", None)
        self.fields["password1"].help_text = _("At least 8 characters, and hard to guess.")
        self.fields["password2"].help_text = ""
        if not settings.EMAIL_CONFIGURED:
            del self.fields["email"]


class JoiningForm(NewAccountForm):
    name = forms.CharField(label=_("Full name"), max_length=200)


class PasswordCheckForm(forms.Form):
    """Guards a change that opens a new way into the account."""

    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(_("That is not your password."))


class EmailForm(PasswordCheckForm):
    """Whoever sets the address can reset the password."""

    email = forms.EmailField(label=_("E-mail address"), required=False, max_length=254)
    field_order = ["email", "password"]

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, user=user, **kwargs)
        self.initial["email"] = user.email


class PersonForm(forms.ModelForm[User]):
    """What an administrator may change about someone."""

    standing = forms.ChoiceField(label=_("Role"), choices=STANDINGS)
    disconnect = forms.BooleanField(
        label=_("Disconnect from the school's sign-in"),
        required=False,
        help_text=_("For when the school has given them a new account there."),
    )

    class Meta:
        model = User
        fields = ["name", "email", "email_confirmed", "standing", "is_active"]
        labels = {"is_active": _("May sign in")}
        help_texts = {"is_active": _("Turn this off when someone leaves. Their work stays.")}

    def __init__(self, *args: Any, own: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        standing = "teacher" if self.instance.is_teacher else "student"
        self.initial["standing"] = "administrator" if self.instance.is_superuser else standing
        # So that the school always keeps an administrator.
        self.fields["standing"].disabled = self.fields["is_active"].disabled = own
        if not settings.OIDC_ISSUER:
            del self.fields["email_confirmed"]
        if not self.instance.identities.exists():
            del self.fields["disconnect"]

    @transaction.atomic
    def save(self, commit: bool = True) -> User:
        user, standing = self.instance, self.cleaned_data["standing"]
        closed = "is_active" in self.changed_data and not user.is_active
        if closed or (user.is_superuser and standing != "administrator"):
            invitations.withdraw_seen_by(user)
        user.is_superuser = user.is_staff = standing == "administrator"
        user.is_teacher = standing != "student"
        if "email" in self.changed_data and "email_confirmed" not in self.fields:
            user.email_confirmed = False
        if self.cleaned_data.get("disconnect"):
            user.identities.all().delete()
        Author.objects.filter(users=user, key=own_key(user)).update(name=str(user))
        return super().save(commit)
