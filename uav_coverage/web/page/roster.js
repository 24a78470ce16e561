// A row of text for each drone. The chosen one also shows its own orders.
"use strict";

class Roster {
  constructor(list, drones, orders, onChoice) {
    this.onChoice = onChoice;
    this.chosen = null;
    this.rows = drones.map((drone, index) => new Row(drone, orders, () => this.choose(index)));
    list.append(...this.rows.map((row) => row.element));
  }

  // Choosing the same one again, or null, chooses none.
  choose(index) {
    this.chosen = index === this.chosen ? null : index;
    this.rows.forEach((row, k) => row.open(k === this.chosen));
    this.rows[this.chosen]?.element.scrollIntoView({ block: "nearest" });
    this.onChoice(this.chosen);
  }

  show(states) {
    this.rows.forEach((row, index) => row.show(states[index]));
  }
}

class Row {
  constructor({ name, colour }, orders, onClick) {
    const dot = html("i");
    dot.style.color = colour;
    const cells = ["phase", "height", "charge"].map((kind) => html("span", { class: kind }));
    [this.phase, this.height, this.charge] = cells;
    this.wrong = html("span", { class: "wrong" });
    this.line = button(html("b", {}, dot, name), onClick, { class: "columns" });
    this.line.append(...cells, this.wrong);
    this.orders = html("div", { class: "orders" }, ...orders.buttons(name));
    const clear = () => orders.ask("clear", name);
    this.clear = button(`Clear ${name} to fly`, clear, { "data-order": "clear" });
    this.element = html("li", { "data-name": name }, this.line, this.clear, this.orders);
    this.open(false);
  }

  open(opened) {
    this.orders.hidden = !opened;
    this.line.setAttribute("aria-expanded", opened);
  }

  show({ phase, duty, pose, charge, alarm, problems }) {
    setText(this.phase, activity(phase, duty) ?? "–");
    this.clear.hidden = duty !== "uncleared" || Boolean(alarm);
    setText(this.height, pose ? `${(Math.round(pose[2] * 10) / 10 + 0).toFixed(1)} m` : "–");
    setText(this.charge, charge === null ? "–" : `${Math.round(100 * charge)}%`);
    setText(this.wrong, [alarm, ...problems].filter(Boolean).join("; "));
    this.element.className = alarm ? "alarm" : "";
  }
}

// Under a relief, some duties say more than the phase does.
function activity(phase, duty) {
  const telling = ["uncleared", "spare", "called", "relieving"].includes(duty);
  return telling && phase !== "manual" ? duty : phase;
}

// Such as "6 covering · 1 homing · 1 silent".
function summarise(states) {
  const counts = new Map();
  for (const { alarm, phase, duty } of states) {
    const word = alarm?.split(" for ")[0] ?? activity(phase, duty) ?? "unknown";
    counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return [...counts].map(([word, count]) => `${count} ${word}`).join(" · ");
}
