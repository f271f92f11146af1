from playwright.sync_api import expect

from plagcheck.sources import providers
from plagcheck.sources.models import Service
from tests.support.pages import assert_accessible, sign_in_as, watch
from tests.support.school import School
from tests.support.searching import ARTICLE, essay, turn_on


def test_one_click_turns_wikipedia_on_and_students_are_told(school):
    administrator, student = school.client(school.administrator), school.student("Sam")
    own = f"/assignments/{school.assignment.id}"
    assert "scores 0 until" in administrator.get("/").text
    assert "are sent to" not in school.client(student).get(own).text
    administrator.post("/library/web/wikipedia", {"action": "on"})
    assert list(providers.turned_on()) == ["wikipedia"]
    assert Service.objects.get().agreed_by == school.administrator
    assert "scores 0 until" not in administrator.get("/").text
    assert "are sent to: Wikipedia." in school.client(student).get(own).text
    administrator.post("/library/web/wikipedia", {"action": "off"})
    assert not providers.turned_on()


def test_a_key_is_needed_kept_and_never_shown(school):
    administrator = school.client(school.administrator)
    assert "required" in administrator.post("/library/web/brave", {"action": "on"}).text
    assert not providers.turned_on()
    administrator.post("/library/web/brave", {"action": "on", "brave-key": "k3y-k3y"})
    form = {"action": "save", "brave-daily_cap": 7}
    assert "k3y-k3y" not in administrator.post("/library/web/brave", form, follow=True).text
    assert Service.objects.values_list("key", "daily_cap").get() == ("k3y-k3y", 7)


def test_a_private_server_needs_the_operators_word_and_a_test_turns_nothing_on(
    school, web, settings
):
    settings.PRIVATE_SOURCE_HOSTS, administrator = [], school.client(school.administrator)
    form = {"action": "test", "searxng-address": web.url}

    def test():
        return administrator.post("/library/web/searxng", form, follow=True).text

    assert "PLAGCHECK_ALLOWED_PRIVATE_HOSTS" in test() and web.asked == []
    settings.ALLOWED_PRIVATE_HOSTS = ["127.0.0.1"]
    assert "It answers, but has nothing" in test()
    web.answers["/search"] = (403, {}, "")
    assert "Add json to search.formats" in test()
    assert not providers.turned_on()


def test_in_the_browser_a_page_is_shown_as_text_with_its_link_and_date(live_server, web, page):
    school, faults = School(), watch(page)
    url = web.publish("/article", f"{ARTICLE} history <b>bold</b>", title="<i>Lava</i>")
    sign_in_as(page, live_server.url, school.administrator)
    page.get_by_text("Finish setting up").click()
    page.get_by_role("link", name="Search the web").click()
    card = page.get_by_role("form", name="SearXNG")
    card.get_by_label("Address").fill(web.url)
    card.get_by_role("button", name="Test").click()
    expect(page.get_by_role("status")).to_contain_text("It works, and “<i>Lava</i>” was read.")
    card.get_by_role("button", name="Agree and turn on").click()
    expect(card).to_contain_text("Agreed to by")
    assert_accessible(page)
    turn_on("cited")
    page.get_by_role("link", name="Repositories").click()
    page.get_by_label("OAI-PMH address").fill(f"{web.url}/oai")
    page.get_by_role("button", name="Start").click()
    page.get_by_role("button", name="Update now").wait_for()
    assert_accessible(page)
    page.get_by_role("link", name="Add by address").click()
    page.get_by_label("Addresses or DOIs").fill(f"{web.url}/{'long' * 40}")
    page.get_by_role("button", name="Add to the library").click()
    page.get_by_text("Waiting to be read").wait_for()
    assert_accessible(page)

    paper = school.submit(essay())
    school.settle()
    page.goto(f"{live_server.url}/submissions/{paper.id}")
    page.get_by_role("button", name="<i>Lava</i>").click()
    expect(page.get_by_role("link", name=url)).to_have_attribute("href", url)
    expect(page.get_by_text("Read on")).to_be_visible()
    page.get_by_role("button", name="Exclude this site").click()
    expect(page.get_by_role("button", name="Restore this site")).to_be_visible()
    assert school.report(paper).score == 0
    page.goto(f"{live_server.url}/submissions/{paper.id}/evidence")
    expect(page.get_by_role("link", name=url).first).to_be_visible()
    assert faults == []
