import pytest
from django.contrib import admin
from django.core.management import call_command
from django.urls import reverse

from plagcheck.accounts import setup
from plagcheck.accounts.models import User
from plagcheck.corpus.models import Document, PassageBand
from plagcheck.demo import sample

ACCOUNT = {"username": "head", "password1": "seven tall herons", "password2": "seven tall herons"}


@pytest.mark.django_db
def test_the_setup_link_works_once(client):
    link = reverse("setup", args=[setup.new_secret()])
    assert client.post(reverse("setup", args=["guess"]), ACCOUNT).status_code == 404
    assert client.post(link, ACCOUNT).status_code == 302
    assert client.post(link, ACCOUNT | {"username": "second"}).status_code == 404
    assert User.objects.get().is_superuser


def test_the_demo_loads_once_and_goes_with_one_click(school):
    sample.load_once()
    school.settle()
    assert Document.objects.filter(status="done").count() == 12
    school.client(school.administrator).post(reverse("remove-demo"))
    sample.load_once()
    assert not Document.objects.exists()
    assert not PassageBand.objects.exists()


def test_the_admin_lists_and_shows_every_registered_model(school):
    sample.load_once()
    school.settle()
    client = school.client(school.administrator)
    for model in admin.site._registry:
        name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        assert client.get(reverse(f"{name}_changelist")).status_code == 200
        for row in model.objects.all()[:1]:
            assert client.get(reverse(f"{name}_change", args=[row.pk])).status_code == 200


@pytest.mark.django_db
def test_the_migrations_match_the_models(capsys):
    call_command("makemigrations", "--check", "--dry-run")
    assert "No changes detected" in capsys.readouterr().out
