"""A cart or a ballot is not replaced by a client whose copy is out of date."""

import threading

import pytest

PAPERS = {"/me/cart": lambda *ids: {"add": list(ids)},
          "/me/ballot": lambda *ids: {"choices": [{"add": [one]} for one in ids]}}


@pytest.fixture
def ann(school):
    for name in "ABCDEF":
        school.section(f"{name}-1")
    school.admin.put("/admin/lottery", {}).ok()
    return school.student("ann")


@pytest.mark.parametrize("path", PAPERS)
def test_a_stale_write_is_refused_only_if_it_asks_to_be(ann, path):
    def put(tag, *ids):
        return ann.put(path, PAPERS[path](*ids), headers={"If-Match": tag} if tag else {})

    empty = ann.get(path).headers["ETag"]
    saved = put(empty, "A-1")
    assert saved.ok() and saved.headers["ETag"] == ann.get(path).headers["ETag"] != empty

    stale = put(empty, "B-1")
    assert (stale.status, stale.code, stale.json["key"]) == (412, "stale", "stale.copy")
    assert ann.get(path).ok() == saved.json
    assert put(empty, "A-1").ok() == saved.json, "a repeat of the write that was made"
    assert put(saved.headers["ETag"], "Z-9").code == "unknown_section"

    put(f'"other", W/{saved.headers["ETag"]}', "B-1").ok()
    put("*", "C-1").ok()
    assert "D-1" in put(None, "D-1").text


def test_of_writes_made_from_one_copy_one_wins(school, ann):
    headers = {"If-Match": ann.get("/me/cart").headers["ETag"]}
    statuses = {}

    def put(client, section):
        statuses[section] = client.put("/me/cart", {"add": [section]}, headers=headers).status

    threads = [threading.Thread(target=put, args=(school.server.login("ann"), f"{name}-1"))
               for name in "ABCDEF"]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(statuses.values()) == [200] + [412] * 5
    assert statuses[ann.get("/me/cart").ok()["add"][0]] == 200
