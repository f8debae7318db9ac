"""Starts Firefox, and joins its WebSocket to the pipes of browser.h.

usage: firefox_pipe.py PROFILE_FOLDER
"""

import os
import subprocess
import sys
import threading

import websocket

firefox = subprocess.Popen(
    ["firefox-esr", "--headless", "--no-remote", "--profile", sys.argv[1],
     "--remote-debugging-port", "0"],
    stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
address = next(line.split()[-1] for line in firefox.stderr
               if "BiDi listening on" in line)
socket = websocket.create_connection(
    address + "/session", suppress_origin=True, skip_utf8_validation=True,
    http_no_proxy=["127.0.0.1"])


def pass_replies_on():
    with os.fdopen(4, "wb") as replies:
        while message := socket.recv_data()[1]:
            replies.write(message + b"\0")
            replies.flush()


threading.Thread(target=pass_replies_on, daemon=True).start()
threading.Thread(target=firefox.stderr.read, daemon=True).start()
unsent = b""
while chunk := os.read(3, 1 << 16):
    *commands, unsent = (unsent + chunk).split(b"\0")
    for command in commands:
        socket.send(command.decode())
firefox.kill()
