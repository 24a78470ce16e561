// A figure, and its history against time.
"use strict";

class Chart {
  // `column` is its place in a row of the history. Without a `top`, the highest value is the top.
  constructor(parent, id, label, column, top = null) {
    Object.assign(this, { column, top });
    this.value = html("b", { id });
    this.area = svg("path", { class: "area" });
    this.line = svg("path", { class: "line" });
    this.since = html("span");
    const frame = { viewBox: "0 0 100 100", preserveAspectRatio: "none", "aria-hidden": true };
    const caption = html("figcaption", {}, html("h2", {}, label), this.value);
    const axis = html("small", {}, this.since, html("span", {}, "now"));
    parent.append(html("figure", {}, caption, svg("svg", frame, this.area, this.line), axis));
  }

  show(text, history = []) {
    setText(this.value, text ?? "–");
    const span = history.at(-1)?.[0] || 1;
    const top = this.top ?? (1.05 * Math.max(0, ...history.map((row) => row[this.column])) || 1);
    const place = (row) => [(100 * row[0]) / span, 100 - (100 * row[this.column]) / top];
    const points = history.map(place);
    this.line.setAttribute("d", linePath(points));
    this.area.setAttribute("d", points.length ? areaPath([[...points, [100, 100], [0, 100]]]) : "");
    const ago = span < 120 ? `${Math.round(span)} s ago` : `${Math.round(span / 60)} min ago`;
    setText(this.since, history.length ? ago : "");
  }
}
