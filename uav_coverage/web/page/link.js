// The connection to the server. While it is down the page is covered, and it keeps trying.
"use strict";

const SILENCE = 2500; // ms without a picture; five come each second
const RETRY = 1000;
const ANSWER_TIME = 6000;

class Link {
  constructor(onParts) {
    this.onParts = onParts;
    this.heard = null;
    this.refused = false;
    this.connect();
    setInterval(() => this.watch(), 250);
  }

  address(path) {
    return new URL(path + location.search, location.href).href;
  }

  connect() {
    this.socket?.close();
    const socket = (this.socket = new WebSocket(this.address("stream").replace(/^http/, "ws")));
    this.tried = Date.now();
    socket.onmessage = (event) => {
      if (socket !== this.socket) return;
      this.onParts(JSON.parse(event.data));
      this.heard = Date.now();
      this.cover(false);
      socket.send("next");
    };
    socket.onclose = () => socket === this.socket && this.cover(true);
  }

  watch() {
    const now = Date.now();
    const closed = this.socket.readyState === WebSocket.CLOSED;
    if (closed || now - (this.heard ?? 0) > SILENCE) this.cover(true);
    if (now - Math.max(this.tried, this.heard ?? 0) < (closed ? RETRY : 2 * SILENCE)) return;
    this.tried = now;
    // A browser hides why a WebSocket failed, and delays each new one after a failure.
    fetch(this.address("./"), { method: "HEAD", signal: AbortSignal.timeout(SILENCE) }).then(
      (response) => {
        this.refused = response.status === 403;
        if (response.ok && this.covered) this.connect();
      },
      () => (this.refused = false),
    );
  }

  cover(covered) {
    const cover = document.getElementById("cover");
    this.covered = covered;
    cover.hidden = !covered;
    document.getElementById("page").inert = covered;
    if (!covered || this.heard === null) return;
    document.getElementById("question").hidden = true; // it was asked about an older picture
    const age = Math.round((Date.now() - this.heard) / 1000);
    const advice = this.refused
      ? "The server has a new address: open the one that it printed."
      : "Reconnecting. The fleet flies on without this page.";
    setText(cover.querySelector("h2"), "Connection lost");
    setText(cover.querySelector("p"), `This picture is ${age} s old. ${advice}`);
  }

  // Resolves to the server's answer, or fails with a message for the operator.
  async post(path, body) {
    const response = await fetch(this.address(path), {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(ANSWER_TIME),
    }).catch(() => {
      throw new Error("the server did not answer, so it may or may not have been done");
    });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  }
}
