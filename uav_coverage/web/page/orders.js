// Giving orders: the buttons, the question before a risky one, and who confirmed.
"use strict";

const ORDERS = {
  start: { label: "Start", question: (whom) => `Start ${whom}? Propellers will turn.` },
  hold: { label: "Hold" },
  home: { label: "Home" },
  land: { label: "Land", question: (whom) => `Land ${whom} on the spot, whatever is below?` },
  clear: {
    label: "Clear",
    question: (whom) => `Is everyone away from ${whom}? Once cleared, it may take off by itself.`,
  },
};
const FLIGHT_ORDERS = ["start", "hold", "home", "land"];
const FADE = 6000; // ms for which good news stays; bad news stays until it is tapped

// The line that says how the latest request went.
class Reply {
  constructor(element) {
    this.element = element;
    element.addEventListener("click", () => this.say(""));
  }

  say(text, kind = "") {
    clearTimeout(this.timer);
    this.element.textContent = text;
    this.element.className = kind;
    if (kind === "ok") this.timer = setTimeout(() => this.say(""), FADE);
  }
}

class Orders {
  constructor(link, reply, question) {
    Object.assign(this, { link, reply, question, latest: 0, latestForAll: 0 });
    addEventListener("keydown", (event) => event.key === "Escape" && (question.hidden = true));
  }

  // Buttons for the drone of that name, or with null for all.
  buttons(name) {
    return FLIGHT_ORDERS.map((order) => {
      const { label } = ORDERS[order];
      const attributes = { "data-order": order, "aria-label": `${label} ${name ?? "all"}` };
      const element = button(label, () => this.ask(order, name), attributes);
      if (!name) element.append(html("small", {}, "all"));
      return element;
    });
  }

  // The question blocks nothing, so Hold is still one tap while it shows.
  ask(order, name) {
    const { label, question } = ORDERS[order];
    if (!question) return this.give(order, name);
    const cancel = button("Cancel", () => (this.question.hidden = true));
    const confirm = button(label, () => this.give(order, name), { class: "confirm" });
    this.question.replaceChildren(html("p", {}, question(name ?? "all drones")), cancel, confirm);
    this.question.hidden = false;
    cancel.focus();
  }

  async give(order, name) {
    const turn = ++this.latest;
    if (!name) this.latestForAll = turn;
    const answer = this.link.post(`orders/${order}`, { name });
    const title = `${ORDERS[order].label}${name ? ` ${name}` : ""}`;
    this.question.hidden = true;
    this.reply.say(`${title}: sent, waiting for confirmation…`);
    const [text, kind] = await answer.then(outcome, (error) => [error.message, "fail"]);
    // A failure is told even after a later order, unless that one is for the whole fleet.
    if (turn === this.latest || (kind === "fail" && turn >= this.latestForAll)) {
      this.reply.say(`${title}: ${text}`, kind);
    }
  }
}

function outcome({ confirmed, failed }) {
  const byReason = new Map();
  for (const [name, why] of Object.entries(failed)) {
    byReason.set(why, [...(byReason.get(why) ?? []), name]);
  }
  const tally = `${confirmed.length} of ${confirmed.length + Object.keys(failed).length} confirmed`;
  const missing = [...byReason].map(([why, names]) => `${names.join(", ")} (${why})`);
  return missing.length ? [`${tally}; not ${missing.join(", ")}`, "fail"] : [tally, "ok"];
}
