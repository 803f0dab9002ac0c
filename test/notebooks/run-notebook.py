"""Runs a notebook and its folded solutions on a Jupyter server, and prints a report as JSON.

Usage: run-notebook.py SERVER_URL TOKEN FILE PATH_ON_SERVER
"""

import asyncio
import json
import re
import sys
import time
import uuid

import nbformat
from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

url, token, file, path = sys.argv[1:]
HEADERS = {"Authorization": f"token {token}"}
SECONDS_A_CELL = 600


def code_in(notebook):
    """Each solution runs at its place, as if the reader had copied it into a new cell there."""
    for cell in notebook.cells:
        tags = cell.metadata.get("tags", [])
        if cell.cell_type == "code":
            yield cell.source, tags, False
        else:
            for fold in re.findall(r"<details.*?</details>", cell.source, re.S):
                for code in re.findall(r"^ *```(?:ts|typescript)\n(.*?)^ *```", fold, re.S | re.M):
                    yield code, tags, True


def decode(frame):
    """A binary frame is a count, that many offsets, the message, and then its buffers."""
    if isinstance(frame, bytes):
        count, start, end = (int.from_bytes(frame[at : at + 4], "big") for at in (0, 4, 8))
        frame = frame[start : end if count > 1 else None]
    return json.loads(frame)


class Client:
    def __init__(self, socket):
        self.socket = socket
        self.session = uuid.uuid4().hex
        self.sliders = {}

    async def ask(self, kind, content):
        """Sends a message, and gathers what the kernel shows until it has dealt with it."""
        name = uuid.uuid4().hex
        header = {"msg_id": name, "msg_type": kind, "session": self.session, "username": "", "version": "5.3"}
        message = {"header": header, "parent_header": {}, "metadata": {}, "content": content, "channel": "shell"}
        await self.socket.write_message(json.dumps(message))
        seen = {"errors": [], "warnings": [], "shown": []}
        while True:
            reply = decode(await asyncio.wait_for(self.socket.read_message(), SECONDS_A_CELL))
            kind, content = reply["header"]["msg_type"], reply["content"]
            state = content.get("data", {}).get("state", {}) if kind == "comm_open" else {}
            if state.get("_model_name", "").endswith("SliderModel"):
                self.sliders[content["comm_id"]] = state
            elif kind == "error":
                seen["errors"].append(f"{content['ename']}: {content['evalue']}")
            elif kind == "stream":
                seen["warnings" if content["name"] == "stderr" else "shown"].append(content["text"])
            elif kind in ("execute_result", "display_data"):
                seen["shown"].append(content["data"].get("text/plain", ""))
            elif kind == "status" and content["execution_state"] in ("restarting", "dead"):
                sys.exit("The kernel died.")
            elif kind == "status" and content["execution_state"] == "idle":
                if reply["parent_header"].get("msg_id") == name:
                    return seen

    async def drag(self, comm, state):
        """Moves a slider to each end and back."""
        if "index" in state:
            key, ends = "index", [0, len(state["_options_labels"]) - 1]
        else:
            key, ends = "value", [state["base"] ** state[end] if "base" in state else state[end] for end in ("min", "max")]
        for value in [*ends, state[key]]:
            data = {"method": "update", "state": {key: value}, "buffer_paths": []}
            seen = await self.ask("comm_msg", {"comm_id": comm, "data": data})
            yield {"code": f"slider {state['description']} to {value}", "tags": [], **seen}


async def call(method, route, body=None):
    response = await AsyncHTTPClient().fetch(f"{url}api/{route}", method=method, headers=HEADERS, body=body, request_timeout=120)
    return response.body and json.loads(response.body)


async def main():
    notebook = nbformat.read(file, as_version=4)
    nbformat.validate(notebook)
    start = time.monotonic()
    kernel = {"name": notebook.metadata.kernelspec.name}
    session = await call("POST", "sessions", json.dumps({"path": path, "type": "notebook", "kernel": kernel}))
    try:
        address = f"ws{url[4:]}api/kernels/{session['kernel']['id']}/channels"
        request = HTTPRequest(address, headers=HEADERS, request_timeout=120)
        client = Client(await websocket_connect(request, max_message_size=2**28))
        cells = []
        for code, tags, is_solution in code_in(notebook):
            seen = await client.ask("execute_request", {"code": code, "silent": False, "stop_on_error": False})
            cells.append({"code": code, "tags": tags, "isSolution": is_solution, **seen})
        seconds = time.monotonic() - start
        drags = [step for comm, state in list(client.sliders.items()) async for step in client.drag(comm, state)]
        print(json.dumps({"seconds": seconds, "cells": cells, "drags": drags}))
    finally:
        await call("DELETE", f"sessions/{session['id']}")


asyncio.run(main())
