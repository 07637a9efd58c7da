"""What can be sent over MQTT, and what comes back."""
import base64
import contextlib
import json
import select
import socket
import ssl
import subprocess
import threading

import pytest
from PIL import Image

from broker import wait_online
from harness import ROOT, encode, numbered_picture, wait_until

SET = "epaperd/pi/lobby/set"


def label(text):
    return {"type": "text", "text": text, "size": 20}


def test_a_picture_becomes_a_job_with_its_properties_as_parameters(broker, start_sign):
    sign, watcher = start_sign(), broker.watch()
    broker.publish(SET, numbered_picture(1), "-D", "publish", "response-topic", "mine/answers",
                   "-D", "publish", "correlation-data", "c-17", priority=7, id="first")
    result = watcher.result()
    assert (result["ok"], result["id"], result["job"]["priority"]) == (True, "first", 7)
    assert json.loads(watcher.wait("mine/answers")) == result
    assert ("mine/answers", watcher.wait("mine/answers"), "c-17") in watcher.messages
    sign.wait_for_job(result["job"])
    assert sign.shows(numbered_picture(1))
    wait_until(lambda: json.loads(watcher.latest()["epaperd/pi/lobby/state"])["refresh_count"] == 1)
    wait_until(lambda: json.loads(watcher.latest()["epaperd/pi/lobby/job"])["state"] == "shown")


def test_an_envelope_carries_content_and_parameters(broker, start_sign):
    sign, watcher = start_sign(), broker.watch()
    image = base64.b64encode(numbered_picture(3)).decode()
    broker.publish(SET, {"image": image, "mode": "queue", "hold": 0, "id": 5, "reply_to": "mine"})
    assert sign.wait_for_job(json.loads(watcher.wait("mine"))["job"])["mode"] == "queue"
    assert sign.shows(numbered_picture(3)) and watcher.result()["id"] == 5
    broker.publish(SET, json.dumps({"layout": label("Hi"), "label": "greeting"}).encode("utf-16"))
    assert sign.wait_for_job(watcher.result(2)["job"])["label"] == "greeting" and sign.shows(label("Hi"))


def test_one_message_labels_each_door_of_a_group(broker, start_sign):
    signs = [start_sign({"lobby": {"var_room": "Aurora"}, "back": {"var_room": "Birch"}}),
             start_sign({"lobby": {"model": "GDEW0097C50", "var_room": "Cedar"}}, node="other")]
    outsider = start_sign(node="far", groups="labs")
    broker.publish("epaperd/group/doors/set", label("{{ $sign.variables.room }}\n{{ $sign.name }}"))
    for sign, display, room in (0, "lobby", "Aurora"), (0, "back", "Birch"), (1, "lobby", "Cedar"):
        signs[sign].wait_to_show(label(f"{room}\n{display}"), display)
    # Messages are taken in order, so the outsider has had its chance once it shows this one.
    broker.publish("epaperd/group/labs/set", numbered_picture(1))
    outsider.wait_to_show(numbered_picture(1))
    assert len(outsider.get("/v1/displays/lobby/jobs").json["jobs"]) == 1


def test_a_bad_message_gets_its_problem_and_changes_nothing(broker, start_sign):
    sign, watcher = start_sign(sections={"limits": {"body_size": "1MiB"}}), broker.watch()
    cases = [(SET, b"not a picture", {}, 415, "text"), (SET, numbered_picture(1)[:-30], {}, 422, "truncated"),
             (SET, b"", {}, 400, "empty"), (SET, bytes(2 << 20), {}, 413, "body_size"),
             (SET, '{"type": "text",', {}, 400, "line 1"), (SET, {"type": "txet"}, {}, 422, '"text"'),
             (SET, numbered_picture(1), {"prority": 1}, 400, '"priority"'),
             (SET, {"text": "loop", "reply_to": SET}, {}, 400, "reply topic"),
             ("epaperd/pi/lobby/command/set", "refersh", {}, 400, '"refresh"'),
             ("epaperd/pi/lobby/playlist/set", {"items": [{"asset": "no"}]}, {}, 422, "$.items[0]"),
             ("epaperd/pi/lobby/dashboard/../set", label("x"), {}, 400, "not a valid"),
             ("epaperd/pi/lobby/picture/set", "x", {}, 404, "unknown topic")]
    for count, (topic, payload, properties, status, words) in enumerate(cases, 1):
        broker.publish(topic, payload, **properties)
        result = watcher.result(count)
        assert not result["ok"] and result["problem"]["status"] == status, result
        assert words in result["problem"]["detail"], result
    broker.publish("epaperd/pi/loby/set", numbered_picture(1))
    assert '"lobby"' in watcher.result(display="pi/loby")["problem"]["detail"]
    assert sign.get("/v1/displays/lobby/jobs").json["jobs"] == []


def test_a_new_sign_is_provisioned_by_retained_messages_in_the_right_order(broker, start_sign):
    group = "epaperd/group/doors"
    broker.publish(f"{group}/playlist/set", {"items": [{"dashboard": "door"}, {"asset": "logo"}]}, "-r")
    broker.publish(f"{group}/dashboard/door/data/set", {"word": "Free"}, "-r")
    broker.publish(f"{group}/dashboard/door/set", label("{{ .word }}"), "-r")
    broker.publish(f"{group}/asset/logo/set", numbered_picture(4), "-r")
    sign = start_sign()
    sign.wait_to_show(label("Free"))
    broker.publish("epaperd/pi/lobby/dashboard/door/data/set", {"word": "Busy"})
    sign.wait_to_show(label("Busy"))
    broker.publish("epaperd/pi/lobby/command/set", "next")
    sign.wait_to_show(numbered_picture(4))


def test_availability_follows_the_daemon_and_its_last_will(broker, start_sign):
    sign, watcher = start_sign(), broker.watch()
    for count, step in enumerate([lambda: None, sign.kill, sign.start, sign.stop], 1):
        step()
        assert watcher.wait("epaperd/pi/availability", count) == (b"online" if count % 2 else b"offline")


def test_a_sign_that_leaves_a_group_or_loses_a_display_tidies_up(broker, start_sign):
    sign, watcher = start_sign({"lobby": {}, "back": {}}), broker.watch()
    watcher.wait("epaperd/pi/back/state")
    sign.configure(sections=broker.section(groups="labs"))
    sign.reload()
    wait_online(sign, 2)
    broker.publish("epaperd/group/doors/set", numbered_picture(1))
    broker.publish("epaperd/group/labs/set", numbered_picture(2))
    assert watcher.result()["topic"] == "epaperd/group/labs/set"
    assert not any(payload for topic, payload in watcher.latest().items() if "back" in topic)


@pytest.mark.parametrize("node", ["reply", "group"])
def test_a_reload_refuses_a_node_whose_name_other_topics_use(broker, start_sign, node):
    sign, watcher = start_sign(), broker.watch()
    sign.configure(sections=broker.section(node=node))
    outcome = sign.reload()
    assert "reload failed" in outcome and "other topics use that name" in outcome
    broker.publish(SET, numbered_picture(1))
    assert watcher.result()["ok"]


def test_a_reload_reconnects_for_another_model_or_body_size_but_not_for_rotation(broker, start_sign):
    sign, watcher = start_sign(sections={"limits": {"body_size": "1MiB"}}), broker.watch()
    sign.configure({"lobby": {"model": "GDEW0097C50"}}, {**broker.section(), "limits": {"body_size": "1MiB"}})
    sign.reload()
    wait_online(sign, 2)
    wait_until(lambda: any(b"GDEW0097C50" in payload for topic, payload in watcher.latest().items()
                           if topic.endswith("/config")))

    sign.configure({"lobby": {"model": "GDEW0097C50"}}, broker.section())
    sign.reload()
    wait_online(sign, 3)
    sign.configure({"lobby": {"model": "GDEW0097C50", "rotate": 180}}, broker.section())
    sign.reload()
    broker.publish(SET, encode(Image.new("RGB", (3000, 2000)), "BMP"))
    assert watcher.result()["ok"] and sign.log.count("MQTT: connected") == 3


def test_without_a_broker_the_sign_works_and_connects_later(broker, start_daemon):
    broker.stop()
    sign = start_daemon(sections=broker.section())
    sign.show(numbered_picture(1))
    wait_until(lambda: "no connection" in sign.log)
    broker.start()
    wait_online(sign)
    assert sign.log.count("no connection") == 1


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    """An authority with a broker's and a sign's certificate, and a stranger's authority."""
    folder = tmp_path_factory.mktemp("certificates")
    signed = ["-CA", "ca.crt", "-CAkey", "ca.key", "-addext", "subjectAltName=IP:127.0.0.1"]
    for name, extra in ("ca", []), ("stranger", []), ("broker", signed), ("pi", signed):
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                        "-nodes", "-subj", f"/CN={name}", "-keyout", f"{name}.key", "-out", f"{name}.crt",
                        *extra], cwd=folder, check=True, capture_output=True)
    return folder


def test_tls_with_a_client_certificate_and_a_password(start_broker, start_daemon, certificates, tmp_path):
    ca, crt, key = (certificates / name for name in ("ca.crt", "pi.crt", "pi.key"))
    subprocess.run(["mosquitto_passwd", "-c", "-b", tmp_path / "users", "pi", "s3cret"],
                   check=True)
    broker = start_broker(f"cafile {ca}\ncertfile {certificates}/broker.crt\n"
                          f"keyfile {certificates}/broker.key\n"
                          f"require_certificate true\npassword_file {tmp_path}/users",
                          ["--cafile", ca, "--cert", crt, "--key", key, "-u", "pi", "-P", "s3cret"])
    good = {"ca_file": ca, "certificate_file": crt, "key_file": key, "username": "pi", "password": "s3cret"}
    for wrong, words in (({"password": "guess"}, "password"),
                         ({"ca_file": certificates / "stranger.crt"}, "verify")):
        sign = start_daemon(sections=broker.section(**{**good, **wrong}))
        wait_until(lambda: words in sign.log, what=words)
        sign.stop()
        assert "MQTT: connected" not in sign.log and "guess" not in sign.log
    sign = wait_online(start_daemon(sections=broker.section(**good)))
    broker.publish(SET, numbered_picture(1) + bytes(300000))
    sign.wait_to_show(numbered_picture(1))


def test_messages_that_share_a_tls_record_are_all_read(broker, start_daemon, certificates):
    """A proxy that ends TLS packs them so. The library stops reading early once it has sent some 300."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificates / "broker.crt", certificates / "broker.key")
    listener = context.wrap_socket(socket.create_server(("127.0.0.1", 0)), server_side=True)
    picture, holding = numbered_picture(1), threading.Event()

    def proxy():
        with listener.accept()[0] as near, socket.create_connection(("127.0.0.1", broker.port)) as far:
            held = b""
            with contextlib.suppress(OSError):
                while data := (source := select.select([near, far], [], [])[0][0]).recv(65536):
                    if source is near:
                        far.sendall(data)
                    elif picture in (held := held + data) or not holding.is_set():
                        near.sendall(held)
                        held = b""

    threading.Thread(target=proxy, daemon=True).start()
    keys = {"port": listener.getsockname()[1], "ca_file": certificates / "ca.crt", "keepalive": "1h"}
    sign = wait_online(start_daemon(sections=broker.section(**keys)))
    broker.publish(SET, b"", "-r", "--repeat", "900")
    broker.publish("epaperd/pi/lobby/dashboard/last/set", label("x"))
    wait_until(lambda: sign.get("/v1/dashboards/last").status == 200)
    holding.set()
    broker.publish(SET, b"", "-r", "--repeat", "10")
    broker.publish(SET, picture)
    sign.wait_to_show(picture)


def test_users_text_forges_no_log_line_and_no_topic(broker, start_sign):
    sign, watcher = start_sign(), broker.watch()
    broker.publish(SET, {"text": "a", "x\nerror: forged": 1})
    assert not watcher.result()["ok"]
    assert "x\\x0aerror: forged" in sign.log and "\nerror: forged" not in sign.log
    topics = ["mine/#", "mine/+/x", "$SYS/x", "epaperd/other/availability", "homeassistant/a/b/c/config"]
    for count, topic in enumerate(topics, 2):
        broker.publish(SET, {"text": "a", "reply_to": topic})
        assert "reply topic" in watcher.result(count)["problem"]["detail"]
    assert not set(topics) & set(watcher.latest())


def test_the_example_access_rules_let_a_sign_work_and_no_more(start_broker, start_daemon, tmp_path):
    users = tmp_path / "users"
    users.touch()
    for user in "pi", "homeassistant", "monitoring":
        subprocess.run(["mosquitto_passwd", "-b", users, user, "s3cret"], check=True)
    broker = start_broker(f"password_file {users}\nacl_file {ROOT}/conf/mosquitto.acl",
                          ["-u", "homeassistant", "-P", "s3cret"])
    sign = wait_online(start_daemon(sections=broker.section(username="pi", password="s3cret")))
    watcher = broker.watch()
    for user in "monitoring", "pi":
        broker.publish("epaperd/group/doors/set", numbered_picture(1), "-u", user)
    broker.publish("epaperd/group/doors/set", numbered_picture(2), reply_to="epaperd/reply/me/result")
    assert sign.wait_for_job(watcher.result()["job"])["id"] == 1 and sign.shows(numbered_picture(2))
    for topic in ("epaperd/reply/me/result", "epaperd/pi/lobby/screen", "epaperd/pi/lobby/job",
                  "homeassistant/image/pi/epaperd_lobby_picture/config"):
        watcher.wait(topic)
