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


class EmailForm(forms.Form):
    email = forms.EmailField(label=_("E-mail address"), required=False, max_length=254)
    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["email"] = user.email
        self.user = user

    def clean_password(self) -> None:
        # Whoever sets the address can reset the password.
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(_("That is not your password."))


class PersonForm(forms.ModelForm[User]):
    """What an administrator may change about someone."""

    standing = forms.ChoiceField(label=_("Role"), choices=STANDINGS)

    class Meta:
        model = User
        fields = ["name", "email", "standing", "is_active"]
        labels = {"is_active": _("May sign in")}
        help_texts = {"is_active": _("Turn this off when someone leaves. Their work stays.")}

    def __init__(self, *args: Any, own: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        standing = "teacher" if self.instance.is_teacher else "student"
        self.initial["standing"] = "administrator" if self.instance.is_superuser else standing
        # So that the school always keeps an administrator.
        self.fields["standing"].disabled = self.fields["is_active"].disabled = own

    @transaction.atomic
    def save(self, commit: bool = True) -> User:
        user, standing = self.instance, self.cleaned_data["standing"]
        closed = "is_active" in self.changed_data and not user.is_active
        if closed or (user.is_superuser and standing != "administrator"):
            invitations.withdraw_seen_by(user)
        user.is_superuser = user.is_staff = standing == "administrator"
        user.is_teacher = standing != "student"
        Author.objects.filter(users=user, key=own_key(user)).update(name=str(user))
        return super().save(commit)
