// Adding and removing hot spots. Their points are in the scenario's frame, not the map's own.
"use strict";

const DOUBLE_TAP = 400; // ms; a double tap would add a spot and remove it again

class Spots {
  constructor(section, link, reply) {
    Object.assign(this, { link, reply, points: [], tapped: 0 });
    this.list = section.querySelector("ul");
    this.clear = button("Remove all", () => this.edit("clear", {}, "Hot spots removed"));
    section.querySelector(".heading").append(this.clear);
  }

  show(points) {
    this.points = points;
    this.clear.hidden = !points.length;
    const row = (point) => {
      const [east, north] = point.map((value) => value.toFixed(1));
      const remove = button("Remove", () => this.remove(point));
      return html("li", {}, `${east} m east, ${north} m north`, remove);
    };
    this.list.replaceChildren(...points.map(row));
  }

  // `index` is that of the spot which is already there, or null.
  tap(point, index) {
    if (Date.now() - this.tapped < DOUBLE_TAP) return;
    this.tapped = Date.now();
    if (index !== null) this.remove(this.points[index]);
    else this.edit("add", { point }, "Hot spot added. Tap it again to remove it.");
  }

  remove(point) {
    this.edit("remove", { point }, "Hot spot removed");
  }

  edit(edit, body, done) {
    this.link.post(`hot-spots/${edit}`, body).then(
      () => this.reply.say(done, "ok"),
      (error) => this.reply.say(`Hot spot: ${error.message}`, "fail"),
    );
  }
}
